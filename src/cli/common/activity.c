/* A line that says what a slow step is doing.  A step may be one long call of FLINT, so a thread of
 * its own watches the clock. */
#include "cli/common/cli.h"

#include <pthread.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

/* Both are chosen for the eye. */
#define QUIET_SECONDS 2.0
#define NANOSECONDS_BETWEEN 250000000

/* The library nests no deeper. */
#define MOST_STEPS 16

/* The steps that a thread is in, from the outermost. */
typedef struct worker {
    struct worker *next; /* in the list of the busy ones, which has the latest first */
    double since;
    int depth;
    const char *what[MOST_STEPS];
    int64_t bits[MOST_STEPS];
} worker;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static worker *busy;
static const worker *shown;

static void show(void)
{
    const worker *w = busy;
    while (w && w->next)
        w = w->next;
    if (!w || seconds_now() < w->since + QUIET_SECONDS)
        return;
    const int step = (w->depth < MOST_STEPS ? w->depth : MOST_STEPS) - 1;
    char precision[64] = "exactly";
    if (w->bits[step] > 0)
        snprintf(precision, sizeof precision, "at %lld bits", (long long)w->bits[step]);
    fprintf(stderr, "\r%s, %s (%.0f s)\033[K", w->what[step], precision, seconds_now() - w->since);
    shown = w;
}

static void *watch(void *unused)
{
    for (;;) {
        nanosleep(&(struct timespec){.tv_nsec = NANOSECONDS_BETWEEN}, NULL);
        pthread_mutex_lock(&lock);
        show();
        pthread_mutex_unlock(&lock);
    }
    return unused;
}

/* Signals are left to the other threads. */
static bool start_watching(void)
{
    sigset_t all, old;
    pthread_t thread;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &old);
    const bool has_started = HX_USES_THREADS && pthread_create(&thread, NULL, watch, NULL) == 0;
    pthread_sigmask(SIG_SETMASK, &old, NULL);
    if (has_started)
        pthread_detach(thread);
    return has_started;
}

static void begin_step(worker *w, const char *what, int64_t bits)
{
    static bool has_tried, is_watched;
    if (!has_tried)
        is_watched = start_watching();
    has_tried = true;
    if (w->depth == 0) {
        *w = (worker){.next = busy, .since = seconds_now()};
        busy = w;
    }
    if (w->depth < MOST_STEPS) {
        w->what[w->depth] = what;
        w->bits[w->depth] = bits;
    }
    w->depth++;
    if (!is_watched)
        show();
}

static void end_step(worker *w)
{
    w->depth--;
    if (w->depth > 0)
        return;
    worker **link = &busy;
    while (*link && *link != w)
        link = &(*link)->next;
    *link = w->next;
    if (shown == w) {
        fputs("\r\033[K", stderr);
        shown = NULL;
    }
}

static void on_activity(const char *what, int64_t bits, void *unused)
{
    static _Thread_local worker own;
    (void)unused;
    pthread_mutex_lock(&lock);
    if (what)
        begin_step(&own, what, bits);
    else
        end_step(&own);
    pthread_mutex_unlock(&lock);
}

void follow_activity(hamexp_context *ctx)
{
    if (isatty(STDERR_FILENO))
        hamexp_context_set_activity_handler(ctx, on_activity, NULL);
}
