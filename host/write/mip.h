/* Mixed-integer models of an instance, for other solvers. */
#ifndef KILN_HOST_WRITE_MIP_H
#define KILN_HOST_WRITE_MIP_H

#include "host/model/instance.h"

#include <stdio.h>

enum mip_model { MIP_AUTO, MIP_LEADER, MIP_LEVELS, MIP_MALAPERT, MIP_KOSCH, MIP_SEQUENCE };

/* The models grow with the square of the jobs, or faster. */
enum { MIP_MOST_JOBS = 1000, MIP_MOST_TERMS = 10000000 };

/* Minimises variable 0. Every variable is whole, or may as well be. */
struct mip {
    struct mip_variable {
        char name[28];
        int64_t low, high;
        bool whole;
    } * variable;
    struct mip_row {
        char sense; /* 'L', 'G' or 'E', as in MPS */
        int64_t rhs;
        int first; /* its terms run from here to the next row's first */
    } * row;
    struct mip_term {
        int row, variable;
        int64_t factor;
    } * term;
    int variables, rows, terms;
    size_t variable_room, row_room, term_room;
    bool failed; /* memory ran out, or there are too many terms */
};

/* The model needs freeing even if this fails. x_J_K is 1 if the instance's J-th job is in batch K.
 */
kiln_code mip_build(struct mip *mip, const kiln_instance *instance, enum mip_model model);
void mip_free(struct mip *mip);
void mip_write_lp(FILE *out, struct mip *mip);
/* It reorders the terms. */
void mip_write_mps(FILE *out, struct mip *mip);

#endif
