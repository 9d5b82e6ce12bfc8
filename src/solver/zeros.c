#include "solver/zeros.h"

#include "core/random.h"

#include <flint/nmod.h>
#include <flint/nmod_vec.h>

/* The largest prime below 2^62.  Any would do: it only spares proofs that would fail. */
#define PRIME ((UWORD(1) << 62) - 57)

typedef struct {
    const hx_sparse *a;
    fmpz *start; /* a multiple of the column v */
    slong *rows; /* that may still be 0 in every A^k v */
    slong count;
    mp_ptr marks; /* by row: a random combination of the A^k v, modulo the prime */
} search;

/* Drops the rows in which some A^k v is not 0 modulo the prime.  If any is left, the marks are
 * those of all k < N. */
static void screen(search *s)
{
    const hx_sparse *a = s->a;
    const slong n = a->order;
    nmod_t mod;
    nmod_init(&mod, PRIME);
    mp_ptr entries = hx_array(a->starts[n] + 2 * n, sizeof *entries);
    mp_ptr start = entries + a->starts[n], next = start + n;
    _fmpz_vec_get_nmod_vec(entries, a->numerators, a->starts[n], mod);
    _fmpz_vec_get_nmod_vec(start, s->start, n, mod);
    uint64_t seed = 0;
    for (slong k = 0; k < n && s->count > 0; k++) {
        _nmod_vec_scalar_mul_nmod(next, start, n, (ulong)hx_random(&seed, 1, PRIME - 1), mod);
        for (slong i = 0; i < n; i++)
            for (slong e = a->starts[i]; e < a->starts[i + 1]; e++)
                next[i] = nmod_addmul(next[i], entries[e], s->marks[a->columns[e]], mod);
        _nmod_vec_set(s->marks, next, n);
        for (slong r = s->count - 1; r >= 0; r--)
            if (s->marks[s->rows[r]] != 0)
                s->rows[r] = s->rows[--s->count];
    }
    flint_free(entries);
}

/* The space of the x with x_i = sign_i x_(leader_i) for each i.  A sign may be 0. */
typedef struct {
    slong leader, sign;
} tie;

/* Rows are tied whose marks agree but for the sign.  A leader leads itself. */
static void guess_ties(tie *ties, const search *s)
{
    for (slong i = 0; i < s->a->order; i++) {
        slong first = 0;
        while (s->marks[first] != s->marks[i] && s->marks[first] + s->marks[i] != PRIME)
            first++;
        ties[i] = (tie){first, s->marks[first] == s->marks[i] ? 1 : -1};
        if (s->marks[i] == 0)
            ties[i].sign = 0;
    }
}

/* Adds `factor` times a row of A, as a linear form in the leaders' entries. */
static void add_row(fmpz *form, const hx_sparse *a, const tie *ties, slong row, slong factor)
{
    for (slong e = a->starts[row]; e < a->starts[row + 1]; e++) {
        const tie t = ties[a->columns[e]];
        fmpz_addmul_si(form + t.leader, a->numerators + e, factor * t.sign);
    }
}

/* Whether v lies in the space that the marks suggest, and A maps that into itself.  The density
 * matrices are such a space. */
static bool ties_hold(const search *s)
{
    const slong n = s->a->order;
    tie *ties = hx_array(n, sizeof *ties);
    fmpz *form = _fmpz_vec_init(n);
    fmpz_t tied;
    fmpz_init(tied);
    guess_ties(ties, s);
    bool holds = true;
    for (slong i = 0; i < n && holds; i++) {
        fmpz_mul_si(tied, s->start + ties[i].leader, ties[i].sign);
        add_row(form, s->a, ties, i, 1);
        add_row(form, s->a, ties, ties[i].leader, -ties[i].sign);
        holds = fmpz_equal(tied, s->start + i) && _fmpz_vec_is_zero(form, n);
    }
    fmpz_clear(tied);
    _fmpz_vec_clear(form, n);
    flint_free(ties);
    return holds;
}

/* Drops the rows in which some A^k v is not 0, for k < N. */
static hamexp_status try_powers(search *s, hamexp_context *ctx)
{
    const slong n = s->a->order;
    const slong bits = n * (s->a->cleared.bits + hx_bit_count(n));
    hamexp_status status =
        hx_require_memory(ctx, hx_ball_bytes(2 * n, bits), "the exact powers of the matrix");
    fmpz *next = _fmpz_vec_init(n);
    for (slong k = 0; k < n && s->count > 0 && !status; k++) {
        for (slong r = s->count - 1; r >= 0; r--)
            if (!fmpz_is_zero(s->start + s->rows[r]))
                s->rows[r] = s->rows[--s->count];
        hx_sparse_apply(next, s->a, s->start);
        _fmpz_vec_swap(next, s->start, n);
        status = hx_poll(ctx);
    }
    _fmpz_vec_clear(next, n);
    return status;
}

static hamexp_status keep_zero_rows(search *s, const hx_system *system, slong column,
                                    hamexp_context *ctx)
{
    fmpz_t denominator;
    fmpz_init(denominator);
    s->start = _fmpz_vec_init(system->order);
    s->marks = hx_array(system->order, sizeof *s->marks);
    hx_system_start(s->start, denominator, system, column);
    screen(s);
    const hamexp_status status = s->count == 0 || ties_hold(s) ? HAMEXP_OK : try_powers(s, ctx);
    flint_free(s->marks);
    _fmpz_vec_clear(s->start, system->order);
    fmpz_clear(denominator);
    return status;
}

hamexp_status hx_find_zeros(hx_vanishing *known, hx_system *system, const slong *values,
                            slong count, hamexp_context *ctx)
{
    hamexp_status status = hx_system_sparse(system, ctx);
    search s = {.a = system->sparse, .rows = hx_array(count, sizeof(slong))};
    for (slong k = 0; k < count; k++)
        if (known[values[k]] == HX_UNTESTED)
            s.rows[s.count++] = hx_system_row(system, values[k]);
    if (!status && s.count > 0)
        status = keep_zero_rows(&s, system, hx_system_column(system, values[0]), ctx);

    bool *is_zero = hx_array(system->order, sizeof *is_zero);
    for (slong r = 0; r < s.count; r++)
        is_zero[s.rows[r]] = true;
    for (slong k = 0; k < count && !status; k++)
        if (known[values[k]] == HX_UNTESTED)
            known[values[k]] =
                is_zero[hx_system_row(system, values[k])] ? HX_ALWAYS_ZERO : HX_SOMETIMES_NONZERO;
    flint_free(is_zero);
    flint_free(s.rows);
    return status;
}
