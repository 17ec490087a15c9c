/* Dijkstra's K-state ring with K = N under the central daemon, from every configuration.
 *
 * Written for Spin's speed: one process, one d_step a move, and no never claim. A run stops at its
 * first legitimate configuration, so one that never converges is a cycle through `accept`. The ring
 * is filled in one atomic block, so Spin stores each configuration once, plus its own initial state.
 *
 * ring.h, written by bench-peers.sh, defines N, K and OTHERS(f) as f(1) f(2) ... f(N-1).
 */
#include "ring.h"

byte x[N];
byte tokens; /* A function of x, kept so that no guard counts again. */

#define DIFFERS(p) + (x[p] != x[p - 1])
#define PICK(p)    do :: x[p] < K - 1 -> x[p]++ :: break od;
#define COPY(p)    :: d_step { tokens != 1 && x[p] != x[p - 1] -> x[p] = x[p - 1]; count() }

inline count() { tokens = (x[0] == x[N - 1]) OTHERS(DIFFERS) }

active proctype daemon() {
    atomic { skip; PICK(0) OTHERS(PICK) count() }
accept:
end:
    do
    :: d_step { tokens != 1 && x[0] == x[N - 1] -> x[0] = (x[0] + 1) % K; count() }
    OTHERS(COPY)
    od
}
