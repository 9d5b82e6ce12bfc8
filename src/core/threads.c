#include "core/threads.h"

#include "core/guard.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

/* The address space of a thread's stack and heap, roughly. */
#define THREAD_BYTES 160e6

static double processor_count(void)
{
#if defined(HAVE_SCHED_GETAFFINITY) && defined(CPU_COUNT)
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
#ifdef _SC_NPROCESSORS_ONLN
    return (double)sysconf(_SC_NPROCESSORS_ONLN);
#else
    return 1;
#endif
}

/* OpenMP's variables are those that job scripts set.  Of a list, the first number counts. */
static double count_in(const char *variable, double otherwise)
{
    const char *value = getenv(variable);
    const long count = value ? strtol(value, NULL, 10) : 0;
    return count > 0 ? (double)count : otherwise;
}

slong hx_thread_count(const hamexp_context *ctx, double by_work, double bytes)
{
    if (by_work < 2 || !HX_USES_THREADS || !hx_is_thread_safe())
        return 1;
    double most = ctx ? ctx->threads : 0;
    if (most == 0)
        most = count_in("OMP_NUM_THREADS", processor_count());
    most = fmin(most, count_in("OMP_THREAD_LIMIT", INFINITY));
    most = fmin(most, hx_max_memory(ctx) / (THREAD_BYTES + bytes));
    return (slong)fmax(fmin(most, by_work), 1);
}

typedef struct {
    void (*work)(void *data, bool is_caller);
    void *data;
} task;

static void *run_in_thread(void *argument)
{
    const task *t = argument;
    hx_guard guard;
    hx_enter(&guard);
    t->work(t->data, false);
    hx_leave(&guard, HAMEXP_OK);
    flint_cleanup();
    return NULL;
}

void hx_run_threads(slong count, void (*work)(void *data, bool is_caller), void *data)
{
    task t = {work, data};
    pthread_t *others = hx_array(count - 1, sizeof *others);
    slong started = 0;
    while (started < count - 1 && pthread_create(others + started, NULL, run_in_thread, &t) == 0)
        started++;
    work(data, true);
    for (slong i = 0; i < started; i++)
        pthread_join(others[i], NULL);
    flint_free(others);
}
