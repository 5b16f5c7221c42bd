/* The rules that --without switches off and --with switches on. None changes the optimum.
 *
 * A set of rules is a uint64_t. Run folders hold a digest of the set that was switched off, so a
 * rule keeps its bit for ever. docs/design.md says what each rule does. */
#ifndef KILN_CORE_RULES_H
#define KILN_CORE_RULES_H

#include <stdint.h>

#define RULE_BIT(number) (UINT64_C(1) << (number))

/* constraint programming */
#define RULE_LF RULE_BIT(0)
#define RULE_AF RULE_BIT(1)
#define RULE_PF RULE_BIT(2)
#define RULE_KNAPSACK RULE_BIT(3)
#define RULE_BIN_COUNT RULE_BIT(4)
#define RULE_LARGE_JOBS RULE_BIT(5)
#define RULE_EMPTY_BATCHES RULE_BIT(6)
#define RULE_SAFE_MOVE RULE_BIT(7)
#define RULE_AREA RULE_BIT(8)
#define RULE_DESTRUCTIVE RULE_BIT(9)
#define RULE_SHAVING RULE_BIT(10)
/* branch-and-price */
#define RULE_CUTS RULE_BIT(11)
#define RULE_STRONG_BRANCHING RULE_BIT(12)
#define RULE_DENSE_LP RULE_BIT(13)
#define RULE_DIVE RULE_BIT(14)
#define RULE_NODE_FILTER RULE_BIT(15)
#define RULE_KINDS RULE_BIT(39)
#define RULE_LAGRANGIAN RULE_BIT(40)
/* search */
#define RULE_RECREATE RULE_BIT(16)
#define RULE_DESCENT RULE_BIT(17)
#define RULE_HINTS RULE_BIT(18)
#define RULE_REPACK RULE_BIT(41)
/* the whole run */
#define RULE_TAIL RULE_BIT(19)
#define RULE_LEVELS RULE_BIT(20)
#define RULE_SEARCH RULE_BIT(21)
#define RULE_CP RULE_BIT(22)
#define RULE_PRICE RULE_BIT(23)
#define RULE_POLISH RULE_BIT(24)
/* time windows, for ordered problems and plants */
#define RULE_INTEGRITY RULE_BIT(25)
#define RULE_EDGE_FINDING RULE_BIT(26)
#define RULE_NOT_BEFORE RULE_BIT(27)
#define RULE_NOT_FIRST RULE_BIT(28)
#define WINDOW_FILTERS (RULE_INTEGRITY | RULE_EDGE_FINDING | RULE_NOT_BEFORE | RULE_NOT_FIRST)
/* the sequence engine */
#define RULE_PREEMPTIVE RULE_BIT(29)
#define RULE_SETUP_JOBS RULE_BIT(30)
#define RULE_CUMULATIVE RULE_BIT(31)
#define RULE_DOMINANCE RULE_BIT(32)
#define RULE_MEMORY RULE_BIT(33)
#define RULE_SUBSETS RULE_BIT(34)
#define RULE_BACKWARD RULE_BIT(35)
#define RULE_WINDOWS_AT_NODES RULE_BIT(36)
/* branching on durations */
#define RULE_DURATIONS RULE_BIT(37)
#define RULE_BEAM RULE_BIT(38)
#define RULE_WHOLE_JOBS RULE_BIT(42)

/* shops */
#define RULE_PATHS RULE_BIT(43)
#define RULE_PACKING RULE_BIT(44)

#define ALL_RULES UINT64_MAX
/* Those that are left out cost more time than they save. */
#define DEFAULT_RULES (ALL_RULES & ~RULE_WINDOWS_AT_NODES)

struct named_bit {
    const char *name;
    uint64_t bit;
};

/* It ends with a row that has no name. */
extern const struct named_bit rule_names[];

#endif
