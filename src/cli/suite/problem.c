#include "cli/suite/problem.h"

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

static hamexp_status take_numbers(problem *p, hamexp_table *table, const char *path,
                                  hamexp_context *ctx)
{
    const hamexp_matrix *matrix = hamexp_table_matrix(table);
    if (hamexp_table_state(table) || hamexp_matrix_is_complex(matrix))
        return fail(HAMEXP_DIFFERENT,
                    "note: %s: is for a complex matrix or a state, and is left out", path);
    p->order = hamexp_matrix_order(matrix);
    p->is_hamiltonian = hamexp_matrix_form(matrix) != HAMEXP_NO_FORM;
    p->count = hamexp_table_tau_count(table);
    p->entries = resize(NULL, p->order * p->order * sizeof *p->entries);
    p->taus = resize(NULL, p->count * sizeof *p->taus);
    hamexp_status status = hamexp_matrix_get_doubles(p->entries, matrix, ctx);
    if (!status)
        status = hamexp_table_get_taus(p->taus, table, ctx);
    if (status || (are_finite(p->entries, p->order * p->order) && are_finite(p->taus, p->count)))
        return status;
    return fail(HAMEXP_DIFFERENT,
                "note: %s: has a number beyond the range of doubles, and is left out", path);
}

static const char *command_of(const hamexp_function *function)
{
    return hamexp_function_text(function, HAMEXP_TEXT_COMMAND);
}

hamexp_status problem_load(problem *p, const char *path, const hamexp_function *function,
                           hamexp_context *ctx)
{
    *p = (problem){.function = function};
    if (hamexp_is_line_table(path))
        return HAMEXP_DIFFERENT;
    hamexp_table *table = NULL;
    hamexp_status status = hamexp_table_open(&table, path, ctx);
    if (!status && strcmp(command_of(hamexp_subject_function(hamexp_table_subject(table))),
                          command_of(function)) != 0)
        status = HAMEXP_DIFFERENT;
    if (!status)
        status = take_numbers(p, table, path, ctx);
    hamexp_table_free(table);
    return status;
}

void problem_clear(problem *p)
{
    free(p->entries);
    free(p->taus);
}

hamexp_status problem_subject(hamexp_subject **subject, const problem *p, hamexp_context *ctx)
{
    hamexp_matrix *matrix = NULL;
    hamexp_status status = hamexp_matrix_new(&matrix, p->order, p->order, ctx);
    if (!status)
        status = hamexp_matrix_set_doubles(matrix, p->entries, ctx);
    if (!status)
        status = hamexp_subject_new(subject, p->function, matrix, NULL, ctx);
    hamexp_matrix_free(matrix);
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
    if (!round_to_floats(p->entries, p->order * p->order) || !round_to_floats(p->taus, p->count))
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
    return status;
}

double problem_norm(const problem *p, double tau)
{
    double norm = 0;
    for (size_t i = 0; i < p->order * p->order; i++)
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

uint64_t problem_fingerprint(const problem *p)
{
    const uint64_t hash = hash_doubles(FNV_BASIS, p->entries, p->order * p->order);
    return hash_doubles(hash, p->taus, p->count);
}
