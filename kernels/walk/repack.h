/* Repack: the moves for full batches, where one job can seldom move alone.
 *
 * A chain is a few batches that run one after another. A candidate gives them new durations: it
 * changes one, shifts time from one to another, swaps two, merges two or splits one. It then packs
 * all their jobs afresh, longest first, each into the last batch that lasts long enough, has room,
 * and ends in time for it. With equal sizes no other packing does better (core/split_problem.h). */
#ifndef KILN_KERNELS_WALK_REPACK_H
#define KILN_KERNELS_WALK_REPACK_H

#include "kernels/walk/state.h"

enum { CHAIN_CHANGE, CHAIN_SHIFT, CHAIN_SWAP, CHAIN_MERGE, CHAIN_SPLIT, CHAIN_MOVES };
enum { CANDIDATE_BITS = 5, MOST_CHAIN_COST = 1 << 20 };

/* Lists the batches from a random place on, and their jobs. */
WALK void choose_chain(const struct walk *walk, uint32_t word) {
    struct state *state = walk->state;
    const struct walk_task *task = walk->task;
    struct chain *chain = &state->chain;
    int from = max32(pick(word, walk->jobs) - walk->jobs / 8, 0);
    int32_t time = 0;
    chain->batches = chain->jobs = chain->start = chain->cost = 0;
    chain->before = chain->after = chain->lmax = -FAR_TIME;
    for (int k = 0; k < walk->jobs; k++) {
        if (state->walker.leader[k] != k)
            continue;
        int32_t lateness = (time += state->work[k]) - task->due[k];
        chain->lmax = max32(chain->lmax, lateness);
        if (k < from) {
            chain->start = time;
            chain->before = max32(chain->before, lateness);
        } else if (chain->batches < CHAIN_BATCHES) {
            chain->leader[chain->batches++] = k;
            chain->end = time;
            chain->cost += (state->work[k] >> task->time_shift) * state->weight[k] >> 8;
        } else {
            chain->after = max32(chain->after, lateness);
        }
    }
    for (int at = 0, seen = 0; at < walk->jobs && chain->batches > 0; at++) {
        int job = task->longest_first[at], leader = state->walker.leader[job];
        if (leader < from || leader > chain->leader[chain->batches - 1])
            continue;
        for (int b = 0; b < chain->batches; b++)
            if (leader == chain->leader[b] && !(seen >> b & 1)) {
                seen |= 1 << b;
                chain->longest[b] = chain->jobs;
            }
        chain->job[chain->jobs++] = (uint8_t)job;
    }
}

/* Sets a candidate's duration for each slot. One that is not used gets -1. */
WALK void draw_candidate(const struct walk *walk, int candidate, uint32_t word) {
    struct chain *chain = &walk->state->chain;
    const int32_t *work = walk->state->work;
    uint32_t second = stir(word), third = stir(second);
    int move = pick(word, CHAIN_MOVES), a = pick(second, chain->batches);
    int b =
        move == CHAIN_SHIFT ? pick(second << 16, chain->batches) : min32(a + 1, chain->batches - 1);
    int32_t at_a = work[chain->leader[a]], at_b = work[chain->leader[b]];
    int near = min32(max32(chain->longest[a] + pick(third, 12) - 3, 0), chain->jobs - 1);
    int32_t other =
        walk->task
            ->time[chain->job[move == CHAIN_SPLIT || word & 1 ? pick(third, chain->jobs) : near]];
    int32_t new_a = move == CHAIN_SWAP    ? at_b
                    : move == CHAIN_MERGE ? max32(at_a, at_b)
                    : move == CHAIN_SPLIT ? at_a
                                          : other;
    int32_t new_b = move == CHAIN_SWAP    ? at_a
                    : move == CHAIN_MERGE ? -1
                    : move == CHAIN_SHIFT ? max32(at_b + at_a - other, 0)
                                          : at_b;
    int inserted = move == CHAIN_SPLIT ? a + (int)(word & 1) : CHAIN_BATCHES;
    for (int slot = 0; slot < CHAIN_SLOTS; slot++) {
        int own = slot - (slot > inserted);
        int32_t duration = own >= chain->batches ? -1
                           : own == a            ? new_a
                           : own == b            ? new_b
                                                 : work[chain->leader[own]];
        chain->limit[slot][candidate] = slot != inserted      ? duration
                                        : move == CHAIN_SPLIT ? other
                                                              : -1;
    }
    chain->noise[candidate] =
        (int32_t)((int64_t)(walk->task->time_grain >> walk->task->time_shift) * (third & 255) >>
                  11);
}

/* Packs a lane of candidates, and returns their keys. The first slot takes whatever it has room
 * for. */
WALK lane pack_candidates(const struct walk *walk, int c) {
    const struct walk_task *task = walk->task;
    struct chain *chain = &walk->state->chain;
    lane room[CHAIN_SLOTS], time[CHAIN_SLOTS], leader[CHAIN_SLOTS], least_due[CHAIN_SLOTS];
    lane end = lane_of(chain->start - chain->lmax), chosen = lane_of(0), lost = lane_of(0);
    UNROLLED
    for (int s = 0; s < CHAIN_SLOTS; s++) {
        room[s] = lane_of(walk->capacity);
        time[s] = lane_of(0);
        leader[s] = lane_of(NONE);
        least_due[s] = end =
            lane_min(end + lane_max(READ(chain->limit[s], c), lane_of(0)), lane_of(FAR_TIME));
    }
    for (int at = 0; at < chain->jobs; at++) {
        int job = chain->job[at];
        int32_t size = task->size[job], duration = task->time[job], due = task->due[job];
        lane slot = lane_of(CHAIN_SLOTS);
        UNROLLED
        for (int s = CHAIN_SLOTS - 1; s >= 0; s--) {
            lane takes = (slot == CHAIN_SLOTS) & (room[s] >= size);
            if (s > 0)
                takes &= (READ(chain->limit[s], c) >= duration) & (least_due[s] <= due);
            slot = lane_select(takes, lane_of(s), slot);
            room[s] = lane_select(takes, room[s] - size, room[s]);
            time[s] = lane_select(takes, lane_max(time[s], lane_of(duration)), time[s]);
            leader[s] = lane_select(takes, lane_min(leader[s], lane_of(job)), leader[s]);
        }
        lost |= slot == CHAIN_SLOTS;
        chosen = (at % SLOTS_A_WORD ? chosen : lane_of(0)) | slot << 3 * (at % SLOTS_A_WORD);
        AT(chain->slot[at / SLOTS_A_WORD], c) = chosen;
    }
    lane worst = lane_of(chain->before), cost = READ(chain->noise, c) - chain->cost;
    end = lane_of(chain->start);
    UNROLLED
    for (int s = 0; s < CHAIN_SLOTS; s++) {
        lane first = lane_min(leader[s], lane_of(walk->jobs - 1));
        end += time[s];
        worst = lane_select(leader[s] == NONE, worst,
                            lane_max(worst, end - lane_gather(task->due, first)));
        cost += (time[s] >> task->time_shift) * lane_gather(walk->state->weight, first) >> 8;
    }
    worst = lane_max(worst, end - chain->end + chain->after);
    lane later =
        lane_max(lane_min((worst - chain->lmax) >> task->time_shift, lane_of(MOST_CHAIN_COST)),
                 lane_of(-MOST_CHAIN_COST));
    return lane_select(lost != 0, lane_of(INT32_MAX),
                       (cost + 2 * later) * (1 << CANDIDATE_BITS) | lane_index(c));
}

/* Gives the chain's jobs the candidate's batches, or with -1 their old ones. */
WALK void set_chain(const struct walk *walk, int candidate) {
    struct state *state = walk->state;
    struct chain *chain = &state->chain;
    for (int s = 0; s < CHAIN_SLOTS; s++)
        chain->first[s] = NONE;
    for (int pass = 0; pass < 2; pass++)
        for (int at = 0; at < chain->jobs; at++) {
            int job = chain->job[at];
            int slot =
                chain->slot[at / SLOTS_A_WORD][max32(candidate, 0)] >> 3 * (at % SLOTS_A_WORD) & 7;
            if (candidate < 0) {
                state->walker.leader[job] = chain->old_leader[at];
            } else if (pass == 0) {
                chain->old_leader[at] = state->walker.leader[job];
                chain->first[slot] = min32(chain->first[slot], job);
            } else {
                state->walker.leader[job] = (uint8_t)chain->first[slot];
            }
        }
    link_batches(walk);
}

WALK void take_candidate(const struct walk *walk, int32_t key, uint32_t word) {
    if (key == INT32_MAX || (is_hot(walk) && key > 0))
        return;
    set_chain(walk, key & (CHAIN_CANDIDATES - 1));
    if (is_hot(walk))
        return;
    if (passes(walk, word))
        remember_if_best(walk);
    else
        set_chain(walk, -1);
}

WALK void repack(struct walk *walk, int turn) {
    struct state *state = walk->state;
    uint32_t word = stir(state->word[walk->padded + 2 + turn]);
    if (THREAD_INDEX == 0)
        choose_chain(walk, word);
    block_sync();
    int32_t key = INT32_MAX;
    if (state->chain.batches > 0) {
        lane best = lane_of(INT32_MAX);
        FOR_EACH (c, CHAIN_CANDIDATES)
            draw_candidate(walk, c, stir(stir(word + (uint32_t)c)));
        FOR_LANES (c, CHAIN_CANDIDATES)
            best = lane_min(best, pack_candidates(walk, c));
        key = block_min(&state->minima, &walk->turn, best);
    }
    block_sync();
    if (THREAD_INDEX == 0) {
        take_candidate(walk, key, stir(~word));
        state->candidates += CHAIN_CANDIDATES;
    }
    block_sync();
}

#endif
