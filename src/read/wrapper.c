#include "read/wrapper.h"

#include "read/feed.h"

/* Takes a word, and the blanks after it. */
static bool take(hx_span *rest, const char *word)
{
    if (!hx_span_take(rest, word))
        return false;
    hx_span_skip(rest, HX_BLANKS);
    return true;
}

static void take_factor(hx_wrapper *wrapper, hx_span *rest)
{
    hx_span ahead = *rest;
    const hx_span factor = hx_span_trim(hx_span_until(&ahead, "*[{\n"));
    if (hx_is_number(factor, 0) && take(&ahead, "*")) {
        wrapper->factor = factor;
        *rest = ahead;
    }
}

static bool take_constructor(hx_wrapper *wrapper, hx_span *rest)
{
    static const char *const names[] = {"array", "asarray", "matrix", "tensor", "MatrixForm"};
    hx_span ahead = *rest;
    const hx_span name = hx_without_module(hx_span_name(&ahead));
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (hx_span_is(name, names[i]) && take(&ahead, "(")) {
            wrapper->is_call = true;
            wrapper->is_python = true;
            *rest = ahead;
            return true;
        }
    }
    return false;
}

/* A type as a call: np.float32([...]), or single([...]) as MATLAB's mat2str writes it. */
static bool take_conversion(hx_wrapper *wrapper, hx_span *rest)
{
    hx_span ahead = *rest;
    const hx_span name = hx_span_name(&ahead);
    if (!take(&ahead, "(") || !hx_dtype_find(&wrapper->dtype, name))
        return false;
    wrapper->is_call = true;
    wrapper->is_python = hx_span_contains(name, ".");
    if (!wrapper->is_python) /* MATLAB's types hold complex numbers too */
        wrapper->dtype.is_real = false;
    *rest = ahead;
    return true;
}

/* Julia's Float64[...] and Rational{Int64}[...], and its static arrays. */
static void take_julia_type(hx_wrapper *wrapper, hx_span *rest)
{
    if (take(rest, "@SMatrix") || take(rest, "@SVector") || take(rest, "SA"))
        return;
    hx_span ahead = *rest;
    const hx_span type = hx_span_trim(hx_span_until(&ahead, "[\n"));
    if (hx_span_starts(ahead, "[") && hx_dtype_find(&wrapper->dtype, type))
        *rest = ahead;
}

static void take_json_key(hx_wrapper *wrapper, hx_span *rest)
{
    hx_span ahead = *rest;
    if (!take(&ahead, "{") || !hx_span_take(&ahead, "\""))
        return;
    hx_span_until(&ahead, "\"\n");
    if (take(&ahead, "\"") && take(&ahead, ":") && hx_span_starts(ahead, "[")) {
        wrapper->is_object = true;
        *rest = ahead;
    }
}

bool hx_take_opening(hx_wrapper *wrapper, hx_span *rest)
{
    *wrapper = (hx_wrapper){0};
    hx_span_skip(rest, HX_BLANKS);
    take_factor(wrapper, rest);
    take_json_key(wrapper, rest);
    if (!take_constructor(wrapper, rest) && !take_conversion(wrapper, rest))
        take_julia_type(wrapper, rest);
    return hx_span_starts(*rest, "[") || hx_span_starts(*rest, "{");
}

static hamexp_status refuse(hx_span rest, const char *cause, hamexp_context *ctx)
{
    return hx_fail(ctx, HAMEXP_BAD_INPUT, "%s, at %s; " HX_HOW_TO_EXPORT, cause,
                   hx_quote(hx_span_cut(&rest, '\n')).text);
}

/* An argument after the list: the type, or one that says nothing of the values. */
static hamexp_status take_argument(hx_wrapper *wrapper, hx_span *rest, hamexp_context *ctx)
{
    static const char *const harmless[] = {"requires_grad", "grad_fn", "device",
                                           "order",         "copy",    "weak_type"};
    hx_span ahead = *rest;
    hx_span value = hx_span_trim(hx_span_until(&ahead, ",)"));
    hx_span key = hx_span_of("dtype");
    if (hx_span_contains(value, "="))
        key = hx_span_trim(hx_span_cut(&value, '='));
    bool is_known = hx_span_is(key, "dtype") && hx_dtype_find(&wrapper->dtype, value);
    for (size_t i = 0; i < sizeof harmless / sizeof *harmless; i++)
        is_known = is_known || hx_span_is(key, harmless[i]);
    if (!is_known)
        return refuse(*rest, "an argument may change the numbers", ctx);
    *rest = ahead;
    return HAMEXP_OK;
}

hamexp_status hx_take_closing(hx_wrapper *wrapper, hx_span *rest, hamexp_context *ctx)
{
    hx_span_skip(rest, HX_BLANKS);
    while (wrapper->is_call && take(rest, ",") && !hx_span_starts(*rest, ")")) {
        const hamexp_status status = take_argument(wrapper, rest, ctx);
        if (status)
            return status;
    }
    if (wrapper->is_call)
        take(rest, ")");
    if (wrapper->is_object)
        take(rest, "}");
    hx_span ahead = *rest;
    if (take(&ahead, "//") && take(&ahead, "MatrixForm"))
        *rest = ahead;
    hx_span_skip(rest, HX_BLANKS ",;");
    if (rest->length > 0)
        return refuse(*rest, "something follows the numbers, and expressions are not evaluated",
                      ctx);
    return HAMEXP_OK;
}
