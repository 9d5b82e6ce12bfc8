/* Tables written and read back through the library. */
#include "support/support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

SUITE(stored);

static char *store(const hamexp_matrix *matrix, const char *options)
{
    char *text = test_table(NULL, matrix, HAMEXP_EXPONENTIAL, options, NULL);
    char *path = test_file(text, strlen(text));
    free(text);
    return path;
}

static void discard(char *path, hamexp_matrix *matrix)
{
    unlink(path);
    free(path);
    hamexp_matrix_free(matrix);
}

Test(stored, the_problem_comes_back_as_values)
{
    hamexp_matrix *matrix = test_matrix("0 2/3; 0 0");
    char *path = store(matrix, "tau 1/3,-2,1e400 digits 3");
    hamexp_table *table = NULL;
    double taus[3];
    cr_assert_eq(hamexp_table_open(&table, path, NULL), HAMEXP_OK);
    cr_expect(fmpq_mat_equal(hamexp_table_matrix(table)->re, matrix->re));
    cr_expect_null(hamexp_table_state(table));
    cr_expect_eq(hamexp_table_quantity(table), HAMEXP_EXPONENTIAL);
    cr_assert_eq(hamexp_table_tau_count(table), 3);
    cr_assert_eq(hamexp_table_get_taus(taus, table, NULL), HAMEXP_OK);
    cr_expect(taus[0] == 0x1.5555555555555p-2 && taus[1] == -2 && isinf(taus[2]));
    hamexp_table_free(table);
    cr_assert_eq(truncate(path, 60), 0);
    cr_expect_eq(hamexp_table_open(&table, path, NULL), HAMEXP_BAD_INPUT);
    cr_expect_null(table);
    discard(path, matrix);
}

Test(stored, the_header_tells_what_was_done_to_the_matrix_whatever_the_options_say)
{
    hamexp_matrix *matrix = test_matrix("1 0; 0 1");
    char *text = test_table(NULL, matrix, HAMEXP_EXPONENTIAL, "hessian - project -", NULL);
    cr_expect(!strstr(text, "from-hessian") && !strstr(text, "projected"));
    free(text);
    cr_assert_eq(hamexp_matrix_from_hessian(matrix, HAMEXP_BLOCK, NULL), HAMEXP_OK);
    cr_assert_eq(hamexp_matrix_project(matrix, NULL, HAMEXP_INTERLEAVED, NULL), HAMEXP_OK);
    text = test_table(NULL, matrix, HAMEXP_EXPONENTIAL, "", NULL);
    cr_expect(strstr(text, "# from-hessian: block\n# projected: interleaved\n"));
    free(text);

    char *path = store(matrix, "");
    hamexp_matrix *typed = test_matrix("0 1; -1 0");
    cr_expect_eq(hamexp_table_is_current(path, matrix, HAMEXP_EXPONENTIAL, NULL, NULL), HAMEXP_OK);
    cr_expect_eq(hamexp_table_is_current(path, typed, HAMEXP_EXPONENTIAL, NULL, NULL),
                 HAMEXP_DIFFERENT);
    hamexp_matrix_free(typed);
    discard(path, matrix);
}

static void cancel_after_some_rows(uint64_t done, uint64_t total, void *ctx)
{
    (void)total;
    if (done > 1)
        hamexp_context_cancel(ctx);
}

Test(stored, cancelling_stops_the_writer_and_its_threads)
{
    static const char *const options[] = {"tau 0:1:100000", "tau 0:1:100000 format hex"};
    hamexp_matrix *matrix = test_matrix("0 1; -1 0");
    for (unsigned threads = 1; threads <= 2; threads++) {
        for (slong i = 0; i < COUNT(options); i++) {
            hamexp_context ctx = {.threads = threads, .progress_handler = cancel_after_some_rows};
            ctx.progress_data = &ctx;
            hamexp_status status = HAMEXP_OK;
            char *text = test_table(&status, matrix, HAMEXP_EXPONENTIAL, options[i], &ctx);
            cr_expect_eq(status, HAMEXP_CANCELLED);
            cr_expect(strstr(text, "# columns") && !strstr(text, "# end of table"));
            free(text);
        }
    }
    hamexp_matrix_free(matrix);
}

Test(stored, a_cancelled_check_gives_no_verdict)
{
    hamexp_matrix *matrix = test_matrix("0 1; -1 0");
    char *path = store(matrix, "");
    hamexp_context ctx = {0};
    cr_expect_eq(hamexp_table_verify(path, &ctx), HAMEXP_OK);
    hamexp_context_cancel(&ctx);
    cr_expect_eq(hamexp_table_verify(path, &ctx), HAMEXP_CANCELLED);
    cr_expect_eq(hamexp_table_is_current(path, matrix, HAMEXP_EXPONENTIAL, NULL, &ctx),
                 HAMEXP_CANCELLED);
    discard(path, matrix);
}

Test(stored, a_table_of_another_matrix_is_not_current)
{
    hamexp_matrix *matrix = test_matrix("0 1; -1 0"), *other = test_matrix("0 2; -1 0");
    char *path = store(matrix, "");
    cr_expect_eq(hamexp_table_is_current(path, other, HAMEXP_EXPONENTIAL, NULL, NULL),
                 HAMEXP_DIFFERENT);
    hamexp_matrix_free(other);
    discard(path, matrix);
}

Test(stored, other_names_for_the_columns_are_damage)
{
    hamexp_matrix *matrix = test_matrix("0 1; -1 0");
    char *text = test_table(NULL, matrix, HAMEXP_EXPONENTIAL, "", NULL);
    *strchr(strstr(text, "# columns"), '2') = '1';
    char *path = test_file(text, strlen(text));
    hamexp_context ctx = {0};
    cr_expect_eq(hamexp_table_verify(path, &ctx), HAMEXP_DIFFERENT);
    cr_expect_not_null(strstr(ctx.message, "other names for the columns"), "%s", ctx.message);
    free(text);
    discard(path, matrix);
}
