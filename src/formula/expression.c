#include "formula/expression.h"

/* Recursion here follows the depth of an expression, which the code that builds it bounds. */
/* NOLINTBEGIN(misc-no-recursion) */

/* Squares of the primes below this are taken out of a root.  A rough choice: it affects how a
 * formula looks, and not its value. */
#define SMALL_PRIMES 1000

static hx_node *make(hx_pool *pool, hx_kind kind, hx_expr left, hx_expr right)
{
    hx_node *node = hx_array(1, sizeof *node);
    *node = (hx_node){.kind = kind, .left = left, .right = right, .older = pool->newest};
    fmpq_init(node->value);
    pool->newest = node;
    return node;
}

/* 0, for the caller to set. */
static hx_node *make_rational(hx_pool *pool)
{
    return make(pool, HX_RATIONAL, NULL, NULL);
}

void hx_pool_clear(hx_pool *pool)
{
    while (pool->newest) {
        hx_node *node = pool->newest;
        pool->newest = node->older;
        fmpq_clear(node->value);
        flint_free(node->terms);
        flint_free(node);
    }
}

bool hx_is_zero(hx_expr x)
{
    return x->kind == HX_RATIONAL && fmpq_is_zero(x->value);
}

static bool is_one(hx_expr x)
{
    return x->kind == HX_RATIONAL && fmpq_is_one(x->value);
}

static hx_expr take_sign_out(hx_pool *pool, hx_node *number)
{
    const bool negative = fmpq_sgn(number->value) < 0;
    fmpq_abs(number->value, number->value);
    return negative ? hx_negative(pool, number) : number;
}

hx_expr hx_rational(hx_pool *pool, const fmpq_t x)
{
    hx_node *node = make_rational(pool);
    fmpq_set(node->value, x);
    return take_sign_out(pool, node);
}

hx_expr hx_integer(hx_pool *pool, slong x)
{
    hx_node *node = make_rational(pool);
    fmpq_set_si(node->value, x, 1);
    return take_sign_out(pool, node);
}

hx_expr hx_constant(hx_pool *pool, const arb_t x)
{
    if (arb_contains_zero(x))
        return hx_integer(pool, 0);
    hx_node *node = make(pool, HX_CONSTANT, NULL, NULL);
    arf_get_fmpq(node->value, arb_midref(x));
    return take_sign_out(pool, node);
}

hx_expr hx_symbol(hx_pool *pool, const char *name, slong index, hx_expr definition)
{
    hx_node *node = make(pool, HX_SYMBOL, definition, NULL);
    node->name = name;
    node->index = index;
    return node;
}

hx_expr hx_negative(hx_pool *pool, hx_expr x)
{
    if (hx_is_zero(x))
        return x;
    if (x->kind == HX_NEGATIVE)
        return x->left;
    return make(pool, HX_NEGATIVE, x, NULL);
}

bool hx_is_literal(hx_expr x)
{
    return x->kind == HX_RATIONAL || x->kind == HX_CONSTANT;
}

hx_expr hx_product(hx_pool *pool, hx_expr a, hx_expr b)
{
    if (hx_is_zero(a) || is_one(b))
        return a;
    if (hx_is_zero(b) || is_one(a))
        return b;
    if (a->kind == HX_NEGATIVE)
        return hx_negative(pool, hx_product(pool, a->left, b));
    if (b->kind == HX_NEGATIVE)
        return hx_negative(pool, hx_product(pool, a, b->left));
    if (hx_is_literal(a) && hx_is_literal(b)) {
        const bool exact = a->kind == HX_RATIONAL && b->kind == HX_RATIONAL;
        hx_node *node = make(pool, exact ? HX_RATIONAL : HX_CONSTANT, NULL, NULL);
        fmpq_mul(node->value, a->value, b->value);
        return node;
    }
    /* Products lean left, with their number in front. */
    if (b->kind == HX_PRODUCT)
        return hx_product(pool, hx_product(pool, a, b->left), b->right);
    if (hx_is_literal(b) && a->kind == HX_PRODUCT)
        return hx_product(pool, hx_product(pool, a->left, b), a->right);
    if (hx_is_literal(b))
        return hx_product(pool, b, a);
    if (a->kind == HX_RATIONAL && b->kind == HX_QUOTIENT)
        return hx_quotient(pool, hx_product(pool, a, b->left), b->right);
    return make(pool, HX_PRODUCT, a, b);
}

hx_expr hx_quotient(hx_pool *pool, hx_expr a, hx_expr b)
{
    if (hx_is_zero(a) || is_one(b))
        return a;
    if (a->kind == HX_NEGATIVE)
        return hx_negative(pool, hx_quotient(pool, a->left, b));
    if (b->kind == HX_RATIONAL) {
        hx_node *inverse = make_rational(pool);
        fmpq_inv(inverse->value, b->value);
        return hx_product(pool, inverse, a);
    }
    if (a->kind == HX_RATIONAL && !fmpz_is_one(fmpq_denref(a->value))) {
        hx_node *top = make_rational(pool);
        hx_node *bottom = make_rational(pool);
        fmpz_set(fmpq_numref(top->value), fmpq_numref(a->value));
        fmpz_set(fmpq_numref(bottom->value), fmpq_denref(a->value));
        return make(pool, HX_QUOTIENT, top, hx_product(pool, bottom, b));
    }
    return make(pool, HX_QUOTIENT, a, b);
}

hx_expr hx_power(hx_pool *pool, hx_expr x, slong exponent)
{
    if (exponent == 0)
        return hx_integer(pool, 1);
    if (exponent == 1)
        return x;
    hx_node *node = make(pool, HX_POWER, x, NULL);
    node->index = exponent;
    return node;
}

hx_expr hx_function(hx_pool *pool, const char *name, hx_expr x)
{
    hx_node *node = make(pool, HX_FUNCTION, x, NULL);
    node->name = name;
    return node;
}

hx_node *hx_sum_start(hx_pool *pool)
{
    return make(pool, HX_SUM, NULL, NULL);
}

void hx_sum_add(hx_node *sum, hx_expr term)
{
    if (term->kind == HX_SUM) {
        for (slong i = 0; i < term->count; i++)
            hx_sum_add(sum, term->terms[i]);
    } else if (!hx_is_zero(term)) {
        sum->terms = flint_realloc(sum->terms, (size_t)(sum->count + 1) * sizeof(hx_expr));
        sum->terms[sum->count++] = term;
    }
}

hx_expr hx_sum_finish(hx_pool *pool, hx_node *sum)
{
    if (sum->count == 0)
        return hx_integer(pool, 0);
    return sum->count == 1 ? sum->terms[0] : sum;
}

hx_expr hx_sum(hx_pool *pool, hx_expr a, hx_expr b)
{
    hx_node *sum = hx_sum_start(pool);
    hx_sum_add(sum, a);
    hx_sum_add(sum, b);
    return hx_sum_finish(pool, sum);
}

/* Moves small square factors of `inside`, or all of it if it is a square, to `outside`. */
static void extract_squares(fmpz_t outside, fmpz_t inside)
{
    fmpz_t prime;
    fmpz_init(prime);
    for (ulong p = 2; p < SMALL_PRIMES; p = n_nextprime(p, 1)) {
        fmpz_set_ui(prime, p);
        const slong count = fmpz_remove(inside, inside, prime);
        if (count % 2 == 1)
            fmpz_mul_ui(inside, inside, p);
        fmpz_pow_ui(prime, prime, (ulong)count / 2);
        fmpz_mul(outside, outside, prime);
    }
    if (fmpz_is_square(inside)) {
        fmpz_sqrt(prime, inside);
        fmpz_mul(outside, outside, prime);
        fmpz_one(inside);
    }
    fmpz_clear(prime);
}

hx_expr hx_square_root(hx_pool *pool, const fmpq_t x)
{
    if (fmpq_is_zero(x))
        return hx_integer(pool, 0);
    hx_node *inside = make_rational(pool);
    hx_node *outside = make_rational(pool);
    fmpq_set(inside->value, x);
    fmpq_one(outside->value);
    extract_squares(fmpq_numref(outside->value), fmpq_numref(inside->value));
    extract_squares(fmpq_denref(outside->value), fmpq_denref(inside->value));
    /* sqrt(a / b) = sqrt(a b) / b. */
    fmpz *below = fmpq_denref(inside->value);
    fmpz_mul(fmpq_numref(inside->value), fmpq_numref(inside->value), below);
    fmpq_div_fmpz(outside->value, outside->value, below);
    fmpz_one(below);
    return is_one(inside) ? outside : hx_product(pool, outside, hx_function(pool, "sqrt", inside));
}

hx_expr hx_polynomial(hx_pool *pool, const fmpz_poly_t polynomial, hx_expr variable)
{
    hx_node *sum = hx_sum_start(pool);
    fmpq_t c;
    fmpq_init(c);
    for (slong k = fmpz_poly_degree(polynomial); k >= 0; k--) {
        fmpz_set(fmpq_numref(c), polynomial->coeffs + k);
        hx_sum_add(sum, hx_product(pool, hx_rational(pool, c), hx_power(pool, variable, k)));
    }
    fmpq_clear(c);
    return hx_sum_finish(pool, sum);
}

void hx_evaluate(arb_t out, hx_expr x, slong prec)
{
    arb_t other;
    arb_init(other);
    if (x->left)
        hx_evaluate(out, x->left, prec);
    else
        arb_set_fmpq(out, x->value, prec);
    if (x->right)
        hx_evaluate(other, x->right, prec);
    for (slong i = 0; i < x->count; i++) {
        hx_evaluate(other, x->terms[i], prec);
        arb_add(out, out, other, prec);
    }
    if (x->kind == HX_NEGATIVE)
        arb_neg(out, out);
    else if (x->kind == HX_PRODUCT)
        arb_mul(out, out, other, prec);
    else if (x->kind == HX_QUOTIENT)
        arb_div(out, out, other, prec);
    else if (x->kind == HX_POWER)
        arb_pow_ui(out, out, (ulong)x->index, prec);
    else if (x->kind == HX_FUNCTION) /* no other occurs in a number */
        arb_sqrt(out, out, prec);
    arb_clear(other);
}

/* NOLINTEND(misc-no-recursion) */
