/* Repack: the moves for full batches, where one job can seldom move alone.
 *
 * A chain is a few batches that run one after another. A candidate gives them new durations: it
 * changes one, shifts time from one to another, swaps two, merges two or splits one. It then packs
 * all their jobs afresh, longest first, each into the last batch that lasts long enough, has room,
 * and ends in time for it. With equal sizes no other packing does better (core/split_problem.h). */
#ifndef KILN_KERNELS_WALK_REPACK_H
#define KILN_KERNELS_WALK_REPACK_H

#include "kernels/walk/state.h"

#include <stddef.h>

enum { CHAIN_CHANGE, CHAIN_SHIFT, CHAIN_SWAP, CHAIN_MERGE, CHAIN_SPLIT, CHAIN_MOVES };
enum { CANDIDATE_BITS = 5, MOST_CHAIN_COST = 1 << 20 };

/* Lists the batches from a job on, and returns how many. */
WALK int choose_chain(const struct walk *walk, int from) {
    struct state *state = walk->state;
    const struct walk_task *task = walk->task;
    struct chain *chain = &state->chain;
    struct stretch own = own_stretch(walk->jobs);
    int32_t time = 0, rank = 0, start = 0, end = 0, cost = 0;
    int32_t before = -FAR_TIME, after = -FAR_TIME, lmax = -FAR_TIME;
    FOR_STRETCH_IN_WARP (k, own) {
        time += state->work[k];
        rank += k >= from && state->walker.leader[k] == k;
    }
    time = warp_before(time);
    rank = warp_before(rank);
    FOR_STRETCH (k, own) {
        if (state->walker.leader[k] != k)
            continue;
        int32_t lateness = (time += state->work[k]) - task->due[k];
        lmax = max32(lmax, lateness);
        if (k < from) {
            start = time;
            before = max32(before, lateness);
        } else if (rank++ < CHAIN_BATCHES) {
            chain->leader[rank - 1] = k;
            end = time;
            cost += (state->work[k] >> task->time_shift) * state->weight[k] >> 8;
        } else {
            after = max32(after, lateness);
        }
    }
    rank = min32(warp_greatest(rank), CHAIN_BATCHES);
    start = warp_greatest(start);
    end = warp_greatest(end);
    cost = (int32_t)warp_sum64(cost);
    before = warp_greatest(before);
    after = warp_greatest(after);
    lmax = warp_greatest(lmax);
    if (IN_WARP == 0) {
        chain->batches = rank;
        chain->start = start;
        chain->end = end;
        chain->cost = cost;
        chain->before = before;
        chain->after = after;
        chain->lmax = lmax;
    }
    warp_sync();
    return rank;
}

WALK bool is_in_chain(const struct state *state, int job) {
    int leader = state->walker.leader[job];
    return leader >= state->chain.leader[0] &&
           leader <= state->chain.leader[state->chain.batches - 1];
}

WALK void list_chain_jobs(const struct walk *walk) {
    struct state *state = walk->state;
    struct chain *chain = &state->chain;
    const uint8_t *longest_first = walk->task->longest_first;
    struct stretch own = own_stretch(walk->jobs);
    int32_t jobs = 0;
    FOR_STRETCH_IN_WARP (at, own)
        jobs += is_in_chain(state, longest_first[at]);
    jobs = warp_before(jobs);
    FOR_STRETCH (at, own)
        if (is_in_chain(state, longest_first[at]))
            chain->job[jobs++] = longest_first[at];
    if (IN_WARP == WARP_THREADS - 1)
        chain->jobs = jobs;
    warp_sync();
    FOR_WARP (b, chain->batches) {
        int at = 0;
        while (state->walker.leader[chain->job[at]] != chain->leader[b])
            at++;
        chain->longest[b] = at;
    }
    warp_sync();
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
    lane room[CHAIN_SLOTS], leader[CHAIN_SLOTS];
    lane end = lane_of(chain->start - chain->lmax), chosen = lane_of(0), lost = lane_of(0);
    UNROLLED
    for (int s = 0; s < CHAIN_SLOTS; s++) {
        room[s] = lane_of(walk->capacity);
        AT(chain->longest_time[s], c) = lane_of(0);
        leader[s] = lane_of(NONE);
        AT(chain->least_due[s], c) = end =
            lane_min(end + lane_max(READ(chain->limit[s], c), lane_of(0)), lane_of(FAR_TIME));
    }
    ROLLED
    for (int at = 0; at < chain->jobs; at++) {
        int job = chain->job[at];
        int32_t size = task->size[job], duration = task->time[job], due = task->due[job];
        lane slot = lane_of(CHAIN_SLOTS);
        UNROLLED
        for (int s = CHAIN_SLOTS - 1; s >= 0; s--) {
            lane takes = (slot == CHAIN_SLOTS) & (room[s] >= size);
            if (s > 0)
                takes &= (REREAD(chain->limit[s], c) >= duration) &
                         (REREAD(chain->least_due[s], c) <= due);
            slot = lane_select(takes, lane_of(s), slot);
            room[s] = lane_select(takes, room[s] - size, room[s]);
            AT(chain->longest_time[s], c) =
                lane_max(REREAD(chain->longest_time[s], c),
                         lane_select(takes, lane_of(duration), lane_of(0)));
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
        lane time = READ(chain->longest_time[s], c);
        end += time;
        worst = lane_select(leader[s] == NONE, worst,
                            lane_max(worst, end - lane_gather(task->due, first)));
        cost += (time >> task->time_shift) * lane_gather(walk->state->weight, first) >> 8;
    }
    worst = lane_max(worst, end - chain->end + chain->after);
    lane later =
        lane_max(lane_min((worst - chain->lmax) >> task->time_shift, lane_of(MOST_CHAIN_COST)),
                 lane_of(-MOST_CHAIN_COST));
    return lane_select(lost != 0, lane_of(INT32_MAX),
                       (cost + 2 * later) * (1 << CANDIDATE_BITS) | lane_index(c));
}

WALK int slot_of(const struct chain *chain, int candidate, int at) {
    return chain->slot[at / SLOTS_A_WORD][candidate] >> 3 * (at % SLOTS_A_WORD) & 7;
}

/* Finds the leader and the time of each of a candidate's batches. */
WALK void measure_slots(const struct walk *walk, int candidate) {
    struct chain *chain = &walk->state->chain;
    FOR_WARP (s, CHAIN_SLOTS) {
        int32_t first = NONE;
        for (int at = 0; at < chain->jobs; at++)
            first = slot_of(chain, candidate, at) == s ? min32(first, chain->job[at]) : first;
        chain->first[s] = first;
        chain->time[s] = chain->longest_time[s][candidate];
    }
    FOR_WARP (b, chain->batches)
        chain->old_time[b] = walk->state->work[chain->leader[b]];
}

/* Sets the work of so many leaders, which may be NONE; with no times, to 0. */
WALK void set_work(struct state *state, const int32_t *leader, const int32_t *time, int count) {
    FOR_WARP (b, count)
        if (leader[b] != NONE)
            state->work[leader[b]] = time ? time[b] : 0;
    warp_sync();
}

WALK void take_candidate(const struct walk *walk, int candidate, uint32_t word) {
    struct state *state = walk->state;
    const struct chain *chain = &state->chain;
    measure_slots(walk, candidate);
    set_work(state, chain->leader, NULL, chain->batches);
    set_work(state, chain->first, chain->time, CHAIN_SLOTS);
    if (!is_hot(walk) && !passes(walk, word)) {
        set_work(state, chain->first, NULL, CHAIN_SLOTS);
        set_work(state, chain->leader, chain->old_time, chain->batches);
        return;
    }
    FOR_WARP (at, chain->jobs)
        state->walker.leader[chain->job[at]] = (uint8_t)chain->first[slot_of(chain, candidate, at)];
    warp_sync();
    FOR_WARP (s, CHAIN_SLOTS)
        if (chain->first[s] != NONE)
            link_batch(walk, chain->first[s]);
    warp_sync();
    if (!is_hot(walk))
        remember_if_best(walk);
}

/* For one warp. */
WALK void repack(const struct walk *walk, int turn) {
    struct state *state = walk->state;
    uint32_t word = stir(state->word[walk->padded + 2 + turn]);
    if (IN_WARP == 0)
        state->candidates += CHAIN_CANDIDATES;
    warp_sync();
    if (choose_chain(walk, max32(pick(word, walk->jobs) - walk->jobs / 8, 0)) == 0)
        return;
    list_chain_jobs(walk);
    lane best = lane_of(INT32_MAX);
    FOR_WARP (c, CHAIN_CANDIDATES)
        draw_candidate(walk, c, stir(stir(word + (uint32_t)c)));
    FOR_WARP_LANES (c, CHAIN_CANDIDATES)
        best = lane_min(best, pack_candidates(walk, c));
    int32_t key = warp_least(lane_least(best));
    warp_sync();
    if (key < INT32_MAX && (!is_hot(walk) || key <= 0))
        take_candidate(walk, key & (CHAIN_CANDIDATES - 1), stir(~word));
}

#endif
