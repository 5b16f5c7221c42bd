/* The instance files of a batch, and the names of their results. */
#ifndef KILN_HOST_CLUSTER_INPUTS_H
#define KILN_HOST_CLUSTER_INPUTS_H

#include "core/base.h"
#include "host/read/read.h"

enum { STEM_BYTES = 200, NAME_BYTES = STEM_BYTES + 20 };

struct inputs {
    struct input {
        char *path; /* absolute, if the file exists */
        bool shares_stem;
    } * input;
    int count;
    size_t room;
};

/* Walks folders to any depth, but not into `out`, and passes over the reference, which may be NULL,
 * and the tables that go with the jobs. Every process finds the same list in the same order. It
 * needs freeing even if this fails. */
kiln_code inputs_collect(struct inputs *inputs, char **paths, int count, const char *out,
                         const char *reference, const struct reading *reading);
bool is_side_file(const struct reading *reading, const char *path);
void inputs_free(struct inputs *inputs);
/* The file's name without its folder and ending, in NAME_BYTES. With `unique`, a digest of its path
 * follows. */
void input_name(const struct input *input, bool unique, char *name);
/* Folds bytes into a digest. It is there to notice changes, not to withstand forgery. */
uint64_t digest_bytes(uint64_t digest, const void *bytes, size_t length);

#endif
