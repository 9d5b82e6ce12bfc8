/* One expression as text, LaTeX or Python. */
#include "formula/formula.h"

#include "core/print.h"

#include <stdlib.h>
#include <string.h>

/* Recursion here follows the depth of an expression, which the code that builds it bounds. */
/* NOLINTBEGIN(misc-no-recursion) */

#define LINE 76
#define LATEX_UNBROKEN 150 /* characters of source that fit in a fraction, which cannot break */
#define PYTHON_DIGITS 4000 /* Python refuses much longer decimal integers */
#define PYTHON_TERMS 200   /* and its compiler recurses along a sum */

typedef struct {
    hx_text *text;
    hx_language language;
    slong digits;
} printer;

enum { LOOSE, MULTIPLIED, TIGHT };

static void print(const printer *p, hx_expr x, int context);

static size_t printed_length(const printer *p, hx_expr x)
{
    hx_text scratch = {0};
    print(&(printer){&scratch, p->language, p->digits}, x, LOOSE);
    const size_t length = scratch.length;
    hx_text_clear(&scratch);
    return length;
}

static void put(const printer *p, const char *text, const char *latex, const char *python)
{
    hx_text_put(p->text, p->language == HX_TEXT ? text : p->language == HX_LATEX ? latex : python);
}

static void print_breakable(const printer *p, const char *digits, size_t length)
{
    for (size_t i = 0; i < length; i += 20) {
        if (i > 0 && p->language == HX_LATEX)
            hx_text_put(p->text, i % 200 ? "\\allowbreak" : "\\allowbreak\n");
        hx_text_append(p->text, digits + i, FLINT_MIN(length - i, 20));
    }
}

static void print_integer(const printer *p, const fmpz_t x)
{
    const bool hex = p->language == HX_PYTHON && fmpz_sizeinbase(x, 10) > PYTHON_DIGITS;
    char *digits = fmpz_get_str(NULL, hex ? 16 : 10, x);
    hx_text_put(p->text, hex ? "0x" : "");
    print_breakable(p, digits, strlen(digits));
    flint_free(digits);
}

static void print_rational(const printer *p, const fmpq_t x)
{
    if (fmpz_is_one(fmpq_denref(x))) {
        print_integer(p, fmpq_numref(x));
        return;
    }
    const bool stacked = hx_length(x) < 200;
    put(p, "", stacked ? "\\frac{" : "(", "mpf(");
    print_integer(p, fmpq_numref(x));
    put(p, "/", stacked ? "}{" : "/\\allowbreak", ")/");
    print_integer(p, fmpq_denref(x));
    put(p, "", stacked ? "}" : ")", "");
}

static void print_constant(const printer *p, const fmpq_t x)
{
    if (p->language == HX_PYTHON && p->digits > PYTHON_DIGITS) {
        print_rational(p, x);
        return;
    }
    hx_text digits = {0};
    hx_print_nearest(&digits, x, p->digits);
    const char *exponent = strchr(hx_text_string(&digits), 'e');
    put(p, "", "", "mpf(\"");
    print_breakable(p, digits.data,
                    p->language == HX_LATEX ? (size_t)(exponent - digits.data) : digits.length);
    if (p->language == HX_LATEX && strcmp(exponent, "e+00") != 0)
        hx_text_printf(p->text, "\\cdot 10^{%ld}", strtol(exponent + 1, NULL, 10));
    put(p, "", "", "\")");
    hx_text_clear(&digits);
}

static void print_symbol(const printer *p, hx_expr x)
{
    put(p, x->name,
        strcmp(x->name, "tau") == 0 ? "\\tau"
        : strcmp(x->name, "w") == 0 ? "\\omega"
                                    : x->name,
        x->name);
    if (x->index > 0)
        hx_text_printf(p->text, p->language == HX_LATEX ? "_{%ld}" : "%ld", x->index);
}

static void print_term(const printer *p, hx_expr term, const char *before)
{
    const bool negative = term->kind == HX_NEGATIVE;
    if (before)
        hx_text_printf(p->text, "%s%c ", before, negative ? '-' : '+');
    print(p, before && negative ? term->left : term, before && negative ? MULTIPLIED : LOOSE);
}

static void print_sum(const printer *p, hx_expr x, const char *between)
{
    const bool listed = p->language == HX_PYTHON && x->count > PYTHON_TERMS;
    hx_text_put(p->text, listed ? "sum([" : "");
    for (slong i = 0; i < x->count; i++) {
        hx_text_put(p->text, listed && i > 0 ? "," : "");
        print_term(p, x->terms[i],
                   i == 0                                                 ? NULL
                   : p->language == HX_LATEX && i % 8 == 0 && !between[1] ? "\n"
                                                                          : between);
    }
    hx_text_put(p->text, listed ? "])" : "");
}

static void print_quotient(const printer *p, hx_expr x)
{
    if (p->language == HX_LATEX && printed_length(p, x->left) < LATEX_UNBROKEN &&
        printed_length(p, x->right) < LATEX_UNBROKEN) {
        hx_text_put(p->text, "\\frac{");
        print(p, x->left, LOOSE);
        hx_text_put(p->text, "}{");
        print(p, x->right, LOOSE);
        hx_text_char(p->text, '}');
        return;
    }
    put(p, "", "[", "");
    print(p, x->left, MULTIPLIED);
    put(p, "/", "/\\allowbreak ", "/");
    print(p, x->right, TIGHT);
    put(p, "", "]", "");
}

static void print_function(const printer *p, hx_expr x)
{
    const bool root = p->language == HX_LATEX && strcmp(x->name, "sqrt") == 0;
    const bool under_bar = root && printed_length(p, x->left) < LATEX_UNBROKEN / 2;
    if (root)
        hx_text_put(p->text, under_bar ? "\\sqrt{" : "(");
    else
        hx_text_printf(p->text, "%s%s(", p->language == HX_LATEX ? "\\" : "", x->name);
    print(p, x->left, LOOSE);
    hx_text_put(p->text, under_bar ? "}" : root ? ")^{1/2}" : ")");
}

static int binding(hx_expr x)
{
    if (x->kind == HX_SUM || x->kind == HX_NEGATIVE)
        return LOOSE;
    const bool fraction =
        (x->kind == HX_RATIONAL || x->kind == HX_CONSTANT) && !fmpz_is_one(fmpq_denref(x->value));
    return fraction || x->kind == HX_PRODUCT || x->kind == HX_QUOTIENT ? MULTIPLIED : TIGHT;
}

static void print(const printer *p, hx_expr x, int context)
{
    const bool enclosed = binding(x) < context;
    hx_text_put(p->text, enclosed ? "(" : "");
    switch (x->kind) {
    case HX_RATIONAL:
        print_rational(p, x->value);
        break;
    case HX_CONSTANT:
        print_constant(p, x->value);
        break;
    case HX_SYMBOL:
        print_symbol(p, x);
        break;
    case HX_SUM:
        print_sum(p, x, " ");
        break;
    case HX_NEGATIVE:
        hx_text_char(p->text, '-');
        print(p, x->left, MULTIPLIED);
        break;
    case HX_PRODUCT:
        print(p, x->left, MULTIPLIED);
        put(p, "*", "\\,\\allowbreak ", "*");
        print(p, x->right, MULTIPLIED);
        break;
    case HX_QUOTIENT:
        print_quotient(p, x);
        break;
    case HX_POWER:
        print(p, x->left, TIGHT);
        hx_text_printf(p->text,
                       p->language == HX_TEXT    ? "^%ld"
                       : p->language == HX_LATEX ? "^{%ld}"
                                                 : "**%ld",
                       x->index);
        break;
    case HX_FUNCTION:
        print_function(p, x);
        break;
    }
    hx_text_put(p->text, enclosed ? ")" : "");
}

void hx_print_expression(hx_text *text, hx_expr x, hx_language language, slong digits)
{
    print(&(printer){text, language, digits}, x, LOOSE);
}

void hx_print_lines(hx_text *text, hx_expr x, hx_language language, slong digits,
                    const char *newline)
{
    const printer p = {text, language, digits};
    if (x->kind == HX_SUM && printed_length(&(printer){NULL, HX_TEXT, digits}, x) > LINE)
        print_sum(&p, x, newline);
    else
        print(&p, x, LOOSE);
}

/* NOLINTEND(misc-no-recursion) */
