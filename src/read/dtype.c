#include "read/dtype.h"

#include "core/ieee.h"
#include "core/print.h"

#include <math.h>
#include <string.h>

/* Each with its names between spaces; letter case does not matter. */
static const struct {
    const char *names;
    hx_dtype dtype;
} types[] = {
    {"float float64 double float_ f8 <f8 longdouble float128 BigFloat Real mpf Decimal Rational",
     {"a real type", HX_AS_WRITTEN, true, 0, 0}},
    {"complex complex128 cdouble complex_ c16 <c16 clongdouble ComplexF64 object Any Number",
     {"a complex type", HX_AS_WRITTEN, false, 0, 0}},
    {"float32 single f4 <f4", {"binary32", HX_SHORT_FLOAT, true, 24, 128}},
    {"complex64 csingle cfloat32 c8 <c8 ComplexF32", {"binary32", HX_SHORT_FLOAT, false, 24, 128}},
    {"float16 half f2 <f2", {"binary16", HX_SHORT_FLOAT, true, 11, 16}},
    {"ComplexF16", {"binary16", HX_SHORT_FLOAT, false, 11, 16}},
    {"bfloat16", {"bfloat16", HX_SHORT_FLOAT, true, 8, 128}},
    {"int int64 int_ long i8 <i8 Integer", {"int64", HX_SIGNED, true, 64, 0}},
    {"int32 intc i4 <i4", {"int32", HX_SIGNED, true, 32, 0}},
    {"int16 short", {"int16", HX_SIGNED, true, 16, 0}},
    {"int8", {"int8", HX_SIGNED, true, 8, 0}},
    {"uint uint64", {"uint64", HX_UNSIGNED, true, 64, 0}},
    {"uint32", {"uint32", HX_UNSIGNED, true, 32, 0}},
    {"uint16", {"uint16", HX_UNSIGNED, true, 16, 0}},
    {"uint8", {"uint8", HX_UNSIGNED, true, 8, 0}},
    {"bool bool_", {"bool", HX_UNSIGNED, true, 1, 0}},
};

hx_span hx_without_module(hx_span name)
{
    static const char *const modules[] = {"np.",     "numpy.", "jnp.",   "torch.",
                                          "mpmath.", "mp.",    "sympy.", "sp."};
    for (size_t i = 0; i < sizeof modules / sizeof *modules; i++)
        if (hx_span_starts(name, modules[i]))
            return hx_span_after(name, strlen(modules[i]));
    return name;
}

static bool is_same_name(hx_span a, hx_span b)
{
    size_t i = 0;
    while (i < a.length && i < b.length && hx_lower(a.data[i]) == hx_lower(b.data[i]))
        i++;
    return i == a.length && i == b.length;
}

static bool find_simple(hx_dtype *dtype, hx_span name)
{
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        for (hx_span names = hx_span_of(types[i].names); names.length > 0;) {
            const hx_span known = hx_span_word(&names);
            if (is_same_name(known, name)) {
                *dtype = types[i].dtype;
                return true;
            }
        }
    }
    return false;
}

bool hx_dtype_find(hx_dtype *dtype, hx_span name)
{
    name = hx_span_unquote(name);
    /* To PyTorch alone, "float" is the short one. */
    if (hx_span_is(name, "torch.float"))
        return find_simple(dtype, hx_span_of("float32"));
    if (hx_span_is(name, "torch.cfloat"))
        return find_simple(dtype, hx_span_of("complex64"));
    /* Julia's Complex{T} and Rational{T}. */
    const bool is_complex = hx_span_ends(name, "}") && hx_span_take(&name, "Complex{");
    if (is_complex)
        name.length--;
    if (hx_span_starts(name, "Rational{") && hx_span_ends(name, "}"))
        name = hx_span_of("Rational");
    if (!find_simple(dtype, hx_without_module(name)))
        return false;
    if (is_complex)
        dtype->is_real = false;
    return true;
}

hx_span hx_dtype_unwrap(hx_dtype *dtype, hx_span cell)
{
    cell = hx_span_unquote(cell);
    if (cell.length == 0 || !hx_is_letter(cell.data[0]) || !hx_span_ends(cell, ")"))
        return cell;
    hx_span inside = {cell.data, cell.length - 1};
    const hx_span name = hx_span_cut(&inside, '(');
    if (!inside.data || !hx_dtype_find(dtype, name))
        return cell;
    return hx_span_unquote(inside);
}

bool hx_is_cell(hx_span cell, unsigned flags)
{
    hx_dtype unused;
    return hx_is_number(hx_dtype_unwrap(&unused, cell), flags);
}

static bool fits_integer(const fmpq_t x, const hx_dtype *dtype)
{
    if (!fmpz_is_one(fmpq_denref(x)))
        return false;
    if (dtype->kind == HX_UNSIGNED)
        return fmpq_sgn(x) >= 0 && hx_bits(fmpq_numref(x)) <= dtype->bits;
    if (!fmpz_fits_si(fmpq_numref(x)))
        return false;
    const slong value = fmpz_get_si(fmpq_numref(x));
    return hx_bit_count(value < 0 ? ~value : value) < dtype->bits;
}

/* Through a double, as the languages do.  False for an overflow. */
static bool shorten(fmpq_t x, bool *rounded, const hx_dtype *dtype)
{
    const hx_target target = {2, dtype->bits, 3 - dtype->emax, dtype->emax, true, MPFR_RNDN};
    fmpq_t value;
    fmpq_init(value);
    const bool fits =
        hx_fmpq_set_double(value, hx_nearest_double(x)) && hx_round_in_place(value, &target);
    if (fits && !fmpq_equal(value, x)) {
        *rounded = true;
        fmpq_swap(x, value);
    }
    fmpq_clear(value);
    return fits;
}

hamexp_status hx_dtype_apply(hx_number *x, bool *rounded, const hx_dtype *dtype,
                             hamexp_context *ctx)
{
    if (dtype->is_real && !fmpq_is_zero(x->im))
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "a number is complex, but is declared as %s",
                       dtype->name);
    if (dtype->kind == HX_AS_WRITTEN)
        return HAMEXP_OK;
    fmpq *const parts[] = {x->re, x->im};
    for (int k = 0; k < 2; k++) {
        const bool fits = dtype->kind == HX_SHORT_FLOAT ? shorten(parts[k], rounded, dtype)
                                                        : fits_integer(parts[k], dtype);
        if (!fits)
            return hx_fail(ctx, HAMEXP_BAD_INPUT,
                           "%s is declared as %s, which cannot hold it; remove the type, or save "
                           "the values that the array has",
                           hx_brief_of(parts[k], 17).text, dtype->name);
    }
    return HAMEXP_OK;
}
