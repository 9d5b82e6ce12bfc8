/* The library's threads.  They are started anew for each call, since a pool that outlives a call
 * would hang in a process that has forked, as Python's often do. */
#ifndef HX_CORE_THREADS_H
#define HX_CORE_THREADS_H

#include "core/context.h"

/* How many threads to use, where the work would repay `by_work` of them and each needs `bytes`
 * besides its stack.  It is 1 if FLINT or MPFR was built without caches for each thread. */
slong hx_thread_count(const hamexp_context *ctx, double by_work, double bytes);

/* Runs `work` in the calling thread and in count - 1 others, or as many as the system grants, and
 * waits for them.  The caller is within hx_enter, and the others are put there. */
void hx_run_threads(slong count, void (*work)(void *data, bool is_caller), void *data);

#endif
