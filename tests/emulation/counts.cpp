/* Between two meetings, a warp runs each basic block as often as the thread that needs it most.
 * One thread works alone for as many of those turns as it has more than any other. Between two
 * barriers, a block takes as long as its slowest warp.
 *
 * The sums go to standard error at the end, for tools/kernel-report; and with
 * KILN_EMULATED_PROFILE, the turns alone of each basic block, by its address for addr2line. */
#include "counts.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cuda_runtime.h>
#include <dlfcn.h>
#include <map>
#include <vector>

namespace {

using turns = std::map<const char *, long>; /* of each basic block */

struct stretch {
    turns work;
    meeting end;
};

thread_local std::vector<const char *> visited;

std::vector<stretch> stretches[1024]; /* of each thread */

struct path {
    long length, alone;
    turns alone_at;
};

struct totals {
    path critical;
    long work, barriers;
    ~totals() {
        Dl_info program;
        fprintf(stderr, "counted: %ld %ld %ld %ld\n", critical.length, critical.alone, work,
                barriers);
        for (auto [address, count] : critical.alone_at)
            if (getenv("KILN_EMULATED_PROFILE") && count > 0 && dladdr(address, &program))
                fprintf(stderr, "alone: %tx %ld\n",
                        address - static_cast<const char *>(program.dli_fbase), count);
    }
} total;

/* Moves `at` past the warp's next barrier. */
path up_to_barrier(unsigned first, unsigned warp_size, size_t *at) {
    path own = {};
    for (meeting end = meeting::warp; end == meeting::warp; end = stretches[first][(*at)++].end) {
        std::map<const char *, std::pair<long, long>> most; /* and the second most */
        for (unsigned thread = first; thread < first + warp_size; thread++)
            for (auto [address, count] : stretches[thread][*at].work) {
                auto &[top, second] = most[address];
                second = std::max(second, std::min(top, count));
                top = std::max(top, count);
                total.work += count;
            }
        for (auto [address, counts] : most) {
            own.length += counts.first;
            own.alone += counts.first - counts.second;
            own.alone_at[address] += counts.first - counts.second;
        }
    }
    return own;
}

} // namespace

// NOLINTNEXTLINE(bugprone-reserved-identifier): the compiler's name
extern "C" void __sanitizer_cov_trace_pc() {

    if (warpSize > 0) /* in a kernel */
        visited.push_back(static_cast<const char *>(__builtin_return_address(0)));
}

void count_meeting(unsigned thread, meeting kind) {
    stretches[thread].push_back({{}, kind});
    for (const char *address : visited)
        stretches[thread].back().work[address]++;
    visited.clear();
}

void count_block(unsigned threads, unsigned warp_size) {
    std::vector<size_t> at(threads / warp_size);
    for (total.barriers--; at[0] < stretches[0].size(); total.barriers++) {
        path longest = {};
        for (unsigned warp = 0; warp < at.size(); warp++) {
            path own = up_to_barrier(warp * warp_size, warp_size, &at[warp]);
            longest = own.length > longest.length ? own : longest;
        }
        total.critical.length += longest.length;
        total.critical.alone += longest.alone;
        for (auto [address, count] : longest.alone_at)
            total.critical.alone_at[address] += count;
    }
    for (unsigned thread = 0; thread < threads; thread++)
        stretches[thread].clear();
}
