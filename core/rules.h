/* The rules that can be switched off, for tests and ablation. No rule changes the optimum. */
#ifndef KILN_CORE_RULES_H
#define KILN_CORE_RULES_H

enum rule {
    /* constraint programming */
    RULE_LF = 1 << 0,
    RULE_AF = 1 << 1,
    RULE_PF = 1 << 2,
    RULE_KNAPSACK = 1 << 3,
    RULE_BIN_COUNT = 1 << 4,
    RULE_LARGE_JOBS = 1 << 5,
    RULE_EMPTY_BATCHES = 1 << 6,
    RULE_SAFE_MOVE = 1 << 7,
    RULE_AREA = 1 << 8,
    RULE_DESTRUCTIVE = 1 << 9,
    RULE_SHAVING = 1 << 10,
    /* branch-and-price */
    RULE_CUTS = 1 << 11,
    RULE_STRONG_BRANCHING = 1 << 12,
    RULE_DENSE_LP = 1 << 13,
    RULE_DIVE = 1 << 14,
    RULE_NODE_FILTER = 1 << 15,
    /* search */
    RULE_RECREATE = 1 << 16,
    RULE_DESCENT = 1 << 17,
    RULE_HINTS = 1 << 18,
    /* the whole run */
    RULE_TAIL = 1 << 19,
    RULE_LEVELS = 1 << 20,
    RULE_SEARCH = 1 << 21,
    RULE_CP = 1 << 22,
    RULE_PRICE = 1 << 23,
    RULE_POLISH = 1 << 24,
    RULES = 25,
    RULE_ALL = (1 << RULES) - 1
};

/* Those of ordered problems and plants. In the options their bits follow the others. */
enum order_rule {
    ORDER_INTEGRITY = 1 << 0,
    ORDER_EDGE_FINDING = 1 << 1,
    ORDER_NOT_BEFORE = 1 << 2,
    ORDER_NOT_FIRST = 1 << 3,
    ORDER_FILTERS = (1 << 4) - 1,
    ORDER_PREEMPTIVE = 1 << 4,
    ORDER_SETUP_JOBS = 1 << 5,
    ORDER_CUMULATIVE = 1 << 6,
    ORDER_DOMINANCE = 1 << 7,
    ORDER_MEMORY = 1 << 8,
    ORDER_SUBSETS = 1 << 9,
    ORDER_BACKWARD = 1 << 10,
    ORDER_ALL = (1 << 11) - 1
};

#endif
