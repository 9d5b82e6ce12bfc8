/* A line of progress with the time left, on a terminal only and only for a long run. */
#include "cli/common/cli.h"

#include <time.h>
#include <unistd.h>

/* Both are chosen for the eye: a short run shows nothing, and a long one does not flicker. */
#define QUIET_SECONDS 1.0
#define SECONDS_BETWEEN 0.25

static double started, shown;
static bool visible;
static const char *followed; /* what the library is counting */

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void show_progress(const char *what, uint64_t done, uint64_t total)
{
    const double now = seconds_now();
    if (done == 0 || started == 0)
        started = now;
    if (now < started + QUIET_SECONDS || now < shown + SECONDS_BETWEEN || !isatty(STDERR_FILENO))
        return;
    const double seconds_each = (now - started) / (double)done;
    const long left = (long)(seconds_each * (double)(total - done) + 0.5);
    fprintf(stderr, "\r%llu of %llu %s, %ld:%02ld:%02ld left\033[K", (unsigned long long)done,
            (unsigned long long)total, what, left / 3600, left / 60 % 60, left % 60);
    shown = now;
    visible = true;
}

static void on_progress(uint64_t done, uint64_t total, void *unused)
{
    (void)unused;
    show_progress(followed, done, total);
}

void follow_progress(hamexp_context *ctx, const char *what)
{
    followed = what;
    hamexp_context_set_progress_handler(ctx, on_progress, NULL);
}

void end_progress(void)
{
    if (visible)
        fputs("\r\033[K", stderr);
    visible = false;
}
