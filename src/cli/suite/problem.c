#include "cli/suite/problem.h"

#include "cli/runner/input.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The constants of the hash FNV-1a in 64 bits. */
#define FNV_BASIS UINT64_C(0xcbf29ce484222325)
#define FNV_PRIME UINT64_C(0x100000001b3)

static bool are_finite(const double values[], size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (isinf(values[i]))
            return false;
    return true;
}

static size_t matrix_numbers(const problem *p)
{
    return p->order * p->order * p->parts;
}

static size_t operand_numbers(const problem *p)
{
    return p->order * p->columns * p->parts;
}

/* To be freed. */
static double *numbers_of(const hamexp_matrix *matrix, size_t parts)
{
    double *numbers = resize(NULL, hamexp_matrix_order(matrix) * hamexp_matrix_columns(matrix) *
                                       parts * sizeof *numbers);
    if (parts == 2)
        hamexp_matrix_get_complex_doubles(numbers, matrix, NULL);
    else
        hamexp_matrix_get_doubles(numbers, matrix, NULL);
    return numbers;
}

static bool is_identity(const hamexp_matrix *matrix)
{
    const size_t order = hamexp_matrix_order(matrix);
    double *numbers = numbers_of(matrix, 2);
    bool is_one = hamexp_matrix_columns(matrix) == order;
    for (size_t v = 0; v < 2 * order * order && is_one; v++)
        is_one = numbers[v] == (v % (2 * order + 2) == 0);
    free(numbers);
    return is_one;
}

/* Whether there are two or more, exactly a step apart. */
static bool has_grid(const problem *p)
{
    mpq_t step, distance, last;
    mpq_inits(step, distance, last, NULL);
    bool is_grid = p->count > 1;
    for (size_t k = 1; k < p->count && is_grid; k++) {
        mpq_set_d(distance, p->taus[k]);
        mpq_set_d(last, p->taus[k - 1]);
        mpq_sub(distance, distance, last);
        if (k == 1)
            mpq_set(step, distance);
        is_grid = mpq_sgn(step) != 0 && mpq_equal(step, distance);
    }
    mpq_clears(step, distance, last, NULL);
    return is_grid;
}

static bool lacks_grid(const problem *p)
{
    return hamexp_function_has(p->task.function, HAMEXP_TRAIT_GRID) && !has_grid(p);
}

static hamexp_status leave_out(const char *path, const char *why)
{
    return fail(HAMEXP_DIFFERENT, "note: %s: %s, and is left out", path, why);
}

static hamexp_status take_numbers(problem *p, hamexp_table *table, const char *path,
                                  hamexp_context *ctx)
{
    const hamexp_matrix *matrix = hamexp_table_matrix(table);
    const hamexp_matrix *operand = hamexp_subject_operand(hamexp_table_subject(table));
    p->order = hamexp_matrix_order(matrix);
    p->is_hamiltonian = p->parts == 1 && !operand && hamexp_matrix_form(matrix) != HAMEXP_NO_FORM;
    p->count = hamexp_table_tau_count(table);
    p->entries = numbers_of(matrix, p->parts);
    if (hamexp_function_has(p->task.function, HAMEXP_TRAIT_TESTED_OPERAND)) {
        p->columns = hamexp_matrix_columns(operand);
        p->operand = numbers_of(operand, p->parts);
    } else if (operand && !is_identity(operand)) {
        return leave_out(path, "has another B than the identity");
    }
    p->taus = resize(NULL, p->count * sizeof *p->taus);
    const hamexp_status status = hamexp_table_get_taus(p->taus, table, ctx);
    if (status)
        return status;
    if (!are_finite(p->entries, matrix_numbers(p)) || !are_finite(p->operand, operand_numbers(p)) ||
        !are_finite(p->taus, p->count))
        return leave_out(path, "has a number beyond the range of doubles");
    return lacks_grid(p)
               ? leave_out(path, "has no two or more tau that are equally spaced as doubles")
               : HAMEXP_OK;
}

static const char *command_of(const hamexp_function *function)
{
    return hamexp_function_text(function, HAMEXP_TEXT_COMMAND);
}

static bool fits_task(problem *p, const hamexp_subject *subject)
{
    const hamexp_function *function = hamexp_subject_function(subject);
    const task wanted = p->task;
    const bool is_complex = hamexp_matrix_is_complex(hamexp_subject_matrix(subject)) ||
                            hamexp_matrix_is_complex(hamexp_subject_operand(subject));
    if (strcmp(command_of(function), command_of(wanted.function)) != 0 ||
        hamexp_subject_index(subject) != wanted.index ||
        !hamexp_subject_is_of_class(subject, wanted.options))
        return false;
    if (function == wanted.function && is_complex == wanted.is_complex)
        return true;
    p->is_overlooked =
        !wanted.is_complex && !hamexp_function_has(wanted.function, HAMEXP_TRAIT_GRID);
    return false;
}

hamexp_status problem_load(problem *p, const char *path, task wanted, hamexp_context *ctx)
{
    *p = (problem){.task = wanted, .parts = wanted.is_complex ? 2 : 1};
    if (hamexp_is_line_table(path))
        return HAMEXP_DIFFERENT;
    hamexp_table *table = NULL;
    hamexp_status status = hamexp_table_open(&table, path, ctx);
    if (!status && !fits_task(p, hamexp_table_subject(table)))
        status = HAMEXP_DIFFERENT;
    if (!status)
        status = take_numbers(p, table, path, ctx);
    hamexp_table_free(table);
    return status;
}

void problem_clear(problem *p)
{
    free(p->entries);
    free(p->operand);
    free(p->taus);
    free(p->name);
    hamexp_subject_free(p->element);
}

static hamexp_status new_matrix(hamexp_matrix **matrix, const problem *p, const double *numbers,
                                size_t columns, hamexp_context *ctx)
{
    const hamexp_status status = hamexp_matrix_new_operand(matrix, p->order, columns, ctx);
    if (status)
        return status;
    return p->parts == 2 ? hamexp_matrix_set_complex_doubles(*matrix, numbers, ctx)
                         : hamexp_matrix_set_doubles(*matrix, numbers, ctx);
}

hamexp_status problem_subject(hamexp_subject **subject, const problem *p, hamexp_context *ctx)
{
    hamexp_matrix *matrix = NULL, *operand = NULL;
    hamexp_status status = new_matrix(&matrix, p, p->entries, p->order, ctx);
    if (!status && p->operand)
        status = new_matrix(&operand, p, p->operand, p->columns, ctx);
    if (!status)
        status = hamexp_subject_new(subject, p->task.function, matrix, operand, ctx);
    if (!status && p->task.index >= 0)
        status = hamexp_subject_set_index(*subject, p->task.index, ctx);
    hamexp_matrix_free(matrix);
    hamexp_matrix_free(operand);
    return status;
}

static bool round_to_floats(double values[], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const float rounded = (float)values[i];
        const bool inexact = fabs((double)rounded - values[i]) > 0;
        if (isinf(rounded) || (fabsf(rounded) < FLT_MIN && inexact))
            return false;
        values[i] = (double)rounded;
    }
    return true;
}

static hamexp_status check_range(hamexp_solver *solver, const problem *p, hamexp_context *ctx)
{
    const size_t width = hamexp_solver_count(solver);
    double *row = resize(NULL, width * sizeof *row);
    hamexp_status status = HAMEXP_OK;
    for (size_t k = 0; k < p->count && !status; k++) {
        status = hamexp_eval_doubles(row, solver, p->taus + k, 1, MPFR_RNDN, ctx);
        for (size_t i = 0; i < width && !status; i++)
            if (isinf((float)row[i]))
                status = HAMEXP_DIFFERENT;
    }
    free(row);
    return status;
}

hamexp_status problem_round_to_floats(problem *p, hamexp_context *ctx)
{
    if (!round_to_floats(p->entries, matrix_numbers(p)) ||
        !round_to_floats(p->operand, operand_numbers(p)) || !round_to_floats(p->taus, p->count) ||
        lacks_grid(p))
        return HAMEXP_DIFFERENT;
    hamexp_subject *subject = NULL;
    hamexp_solver *solver = NULL;
    hamexp_status status = problem_subject(&subject, p, ctx);
    if (!status)
        status = hamexp_solver_open(&solver, subject, ctx);
    if (!status)
        status = check_range(solver, p, ctx);
    hamexp_solver_free(solver);
    hamexp_subject_free(subject);
    /* The rounded map may have no logarithm. */
    return status == HAMEXP_BAD_INPUT ? HAMEXP_DIFFERENT : status;
}

double problem_norm(const problem *p, double tau)
{
    double norm = p->element ? NAN : 0;
    for (size_t i = 0; i < matrix_numbers(p); i++)
        norm = hypot(norm, p->entries[i] * tau);
    return norm;
}

double problem_largest_tau(const problem *p)
{
    double largest = 0;
    for (size_t k = 0; k < p->count; k++)
        if (fabs(p->taus[k]) > fabs(largest))
            largest = p->taus[k];
    return largest;
}

static uint64_t hash_word(uint64_t hash, uint64_t word)
{
    for (size_t byte = 0; byte < sizeof word; byte++)
        hash = (hash ^ (word >> (CHAR_BIT * byte) & UCHAR_MAX)) * FNV_PRIME;
    return hash;
}

static uint64_t hash_doubles(uint64_t hash, const double values[], size_t count)
{
    hash = hash_word(hash, count);
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = 0;
        memcpy(&bits, values + i, sizeof bits);
        hash = hash_word(hash, bits);
    }
    return hash;
}

static uint64_t hash_element(const hamexp_lattice *element)
{
    char *words = element_words(element, true);
    uint64_t hash = FNV_BASIS;
    for (const char *c = words; *c; c++)
        hash = hash_word(hash, (unsigned char)*c);
    free(words);
    return hash;
}

uint64_t problem_fingerprint(const problem *p)
{
    if (p->element)
        return hash_element(hamexp_subject_lattice(p->element));
    uint64_t hash = hash_doubles(FNV_BASIS, p->entries, matrix_numbers(p));
    if (p->operand)
        hash = hash_doubles(hash, p->operand, operand_numbers(p));
    if (p->task.index >= 0)
        hash = hash_word(hash, (uint64_t)p->task.index);
    return hash_doubles(hash, p->taus, p->count);
}
