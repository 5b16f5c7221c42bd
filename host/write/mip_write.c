/* CPLEX's LP format and free MPS. */
#include "host/write/mip.h"

#include <inttypes.h>

enum { TERMS_A_LINE = 6 };

void mip_write_lp(FILE *out, struct mip *mip) {
    fputs("\\ x_J_K is 1 if job J is in batch K\nMinimize\n lmax: L\nSubject To\n", out);
    for (int r = 0; r < mip->rows; r++) {
        const struct mip_row *row = &mip->row[r];
        int end = r + 1 < mip->rows ? row[1].first : mip->terms;
        fprintf(out, " r%d:%s", r + 1, end == row->first ? " 0 L" : "");
        for (int t = row->first; t < end; t++)
            fprintf(out, "%s %c %lld %s",
                    t > row->first && (t - row->first) % TERMS_A_LINE == 0 ? "\n  " : "",
                    mip->term[t].factor < 0 ? '-' : '+', llabs(mip->term[t].factor),
                    mip->variable[mip->term[t].variable].name);
        fprintf(out, " %s %" PRId64 "\n",
                row->sense == 'E'   ? "="
                : row->sense == 'L' ? "<="
                                    : ">=",
                row->rhs);
    }
    fputs("Bounds\n", out);
    for (const struct mip_variable *v = mip->variable; v < mip->variable + mip->variables; v++)
        fprintf(out, " %" PRId64 " <= %s <= %" PRId64 "\n", v->low, v->name, v->high);
    fputs("Generals\n", out);
    for (const struct mip_variable *v = mip->variable; v < mip->variable + mip->variables; v++)
        if (v->whole)
            fprintf(out, " %s\n", v->name);
    fputs("End\n", out);
}

static int by_variable(const void *left, const void *right) {
    const struct mip_term *a = left, *b = right;
    return a->variable != b->variable ? COMPARE(a->variable, b->variable) : COMPARE(a->row, b->row);
}

void mip_write_mps(FILE *out, struct mip *mip) {
    qsort(mip->term, (size_t)mip->terms, sizeof *mip->term, by_variable);
    fputs("NAME kiln FREE\nROWS\n N lmax\n", out);
    for (int r = 0; r < mip->rows; r++)
        fprintf(out, " %c r%d\n", mip->row[r].sense, r + 1);
    fputs("COLUMNS\n", out);
    bool whole = false;
    for (int v = 0, t = 0; v <= mip->variables; v++) {
        if (whole != (v < mip->variables && mip->variable[v].whole))
            fprintf(out, " M%d 'MARKER' '%s'\n", v, (whole = !whole) ? "INTORG" : "INTEND");
        if (v == 0)
            fputs(" L lmax 1\n", out);
        for (; t < mip->terms && mip->term[t].variable == v; t++)
            fprintf(out, " %s r%d %" PRId64 "\n", mip->variable[v].name, mip->term[t].row + 1,
                    mip->term[t].factor);
    }
    fputs("RHS\n", out);
    for (int r = 0; r < mip->rows; r++)
        if (mip->row[r].rhs)
            fprintf(out, " rhs r%d %" PRId64 "\n", r + 1, mip->row[r].rhs);
    fputs("BOUNDS\n", out);
    for (const struct mip_variable *v = mip->variable; v < mip->variable + mip->variables; v++)
        fprintf(out, " LO bound %s %" PRId64 "\n UP bound %s %" PRId64 "\n", v->name, v->low,
                v->name, v->high);
    fputs("ENDATA\n", out);
}
