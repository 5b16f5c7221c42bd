/* Branch-and-price: raises the incumbent's bound until it meets the best schedule. */
#ifndef KILN_EXACT_PRICE_PRICE_H
#define KILN_EXACT_PRICE_PRICE_H

#include "core/incumbent.h"
#include "exact/proof/proof.h"

/* Beyond this the root LP does not finish in any useful time. */
enum { PRICE_MOST_JOBS = 4000 };

struct price;

/* The incumbent holds a schedule, and its bound is one that the proof has at its root. The open
 * nodes keep to about `budget` bytes. NULL if memory ran out. */
struct price *price_new(struct incumbent *incumbent, struct proof *proof, unsigned rules,
                        int workers, size_t budget);
/* Solves one node on the calling thread. False if there was none to take. Each worker number is
 * used by one thread at a time. */
bool price_step(struct price *price, int worker);
int64_t price_nodes(const struct price *price);
void price_free(struct price *price);

#endif
