/* Helpers that the suite shares. */
#ifndef HX_TESTS_SUPPORT_H
#define HX_TESTS_SUPPORT_H

#include "core/random.h"
#include "core/text.h"
#include "matrix/matrix.h"

#include <criterion/criterion.h>

#define COUNT(array) ((slong)(sizeof(array) / sizeof *(array)))

/* Closed forms are evaluated at this precision, and compared at TEST_BITS. */
#define REFERENCE_BITS 1500
#define TEST_BITS 200

/* A leaked integer shows only once FLINT has given up its pool. */
#define SUITE(name) TestSuite(name, .fini = flint_cleanup_master, .timeout = 300)

extern const mpfr_rnd_t test_modes[4];

/* A matrix from rows that are separated by ';' or line ends. */
hamexp_matrix *test_matrix(const char *rows);

void test_rational(fmpq_t out, const char *text);

/* A dense Hamiltonian matrix with the squared frequencies u[0 ... n-1], given as text. */
hamexp_matrix *test_with_spectrum(const char *const u[], slong n, uint64_t seed);

/* A dense matrix of one of many kinds: repeated, defective, zero, real, complex, clustered. */
hamexp_matrix *test_random_matrix(uint64_t seed);

/* A dense matrix of order 6 with a cluster whose squares are 2^-gap_bits apart: of a family,
 * nested, at 0, or with a repeated root.  Only if it `may_grow` are the frequencies ever not real.
 */
hamexp_matrix *test_clustered(slong gap_bits, bool may_grow, uint64_t seed);

/* Balls around the solver's values: between the results of rounding down and up. */
arb_ptr test_enclose(const hamexp_matrix *matrix, hamexp_quantity quantity, const char *tau,
                     hamexp_method method);

/* The ball is narrow, and the reference is narrower and meets it. */
void test_expect_same(const arb_t ball, const arb_t reference, const char *what, slong index);

/* The table that these options, "name value name value ...", give.  Free with free(). */
char *test_table(hamexp_status *status, const hamexp_matrix *matrix, hamexp_quantity quantity,
                 const char *options, hamexp_context *ctx);

/* Options from such words; a flag has the value "-". */
hamexp_options *test_options(const char *words);

/* The lines that are no comments, in place. */
char *test_rows(char *table);

/* A new file with these bytes; the caller unlinks and frees the name. */
char *test_file(const void *bytes, size_t size);

/* A note handler that appends to an hx_text. */
void test_collect_note(const char *note, void *text);

#endif
