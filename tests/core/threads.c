#include "support/support.h"

#include "core/threads.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

SUITE(threads);

/* What is expected where the build allows threads. */
static slong granted(slong count)
{
    return HX_USES_THREADS && hx_is_thread_safe() ? count : 1;
}

Test(threads, the_count_follows_the_context_then_the_environment)
{
    hamexp_context ctx = {.max_memory = UINT64_C(1) << 40};
    unsetenv("OMP_THREAD_LIMIT");
    setenv("OMP_NUM_THREADS", "5,2", 1);
    cr_expect_eq(hx_thread_count(&ctx, 100, 0), granted(5));
    cr_expect_eq(hx_thread_count(&ctx, 3.5, 0), granted(3));
    cr_expect_eq(hx_thread_count(&ctx, 100, 0x1.8p38), granted(2));
    ctx.threads = 7;
    cr_expect_eq(hx_thread_count(&ctx, 100, 0), granted(7));
    setenv("OMP_THREAD_LIMIT", "4", 1);
    cr_expect_eq(hx_thread_count(&ctx, 100, 0), granted(4));
    ctx.threads = 0;
    setenv("OMP_NUM_THREADS", "1", 1);
    cr_expect_eq(hx_thread_count(&ctx, 100, 0), 1);
}

typedef struct {
    pthread_t caller;
    atomic_int runs, misnamed;
} roll;

static void answer(void *data, bool is_caller)
{
    roll *r = data;
    r->runs++;
    if (is_caller != (pthread_equal(pthread_self(), r->caller) != 0))
        r->misnamed++;
}

Test(threads, each_runs_once_and_knows_whether_it_is_the_caller)
{
    roll r = {.caller = pthread_self()};
    hx_run_threads(4, answer, &r);
    cr_expect_eq(r.runs, 4);
    cr_expect_eq(r.misnamed, 0);
}

static char *long_table(unsigned threads)
{
    hamexp_matrix *matrix = test_matrix("0 1; -1 0");
    char *table = test_table(NULL, matrix, HAMEXP_EXPONENTIAL, "tau 0:1:3001",
                             &(hamexp_context){.threads = threads});
    hamexp_matrix_free(matrix);
    return table;
}

Test(threads, a_table_is_the_same_with_two_and_in_the_child_of_a_fork)
{
    enum { PATIENCE_SECONDS = 120 };
    char *one = long_table(1), *two = long_table(2);
    cr_expect(strcmp(one, two) == 0);
    free(two);
    const pid_t child = fork();
    cr_assert_geq(child, 0);
    if (child == 0) {
        alarm(PATIENCE_SECONDS);
        two = long_table(2);
        const bool is_same = strcmp(one, two) == 0;
        free(one);
        free(two);
        flint_cleanup_master();
        _exit(is_same ? 0 : 1);
    }
    int status = -1;
    waitpid(child, &status, 0);
    cr_expect_eq(status, 0);
    free(one);
}
