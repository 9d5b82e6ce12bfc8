/* Numbers as text, whatever the locale. */
#ifndef HX_CORE_PRINT_H
#define HX_CORE_PRINT_H

#include "core/rounding.h"
#include "core/text.h"

/* "-3/4", or "2". */
void hx_print_fraction(hx_text *text, const fmpq_t x);

/* "e+05", with two digits or more.  Writes at most HX_EXPONENT_ROOM bytes and returns their end. */
#define HX_EXPONENT_ROOM 24 /* "e", a sign and the 19 digits of a word, rounded up */
char *hx_put_exponent(char *place, slong exponent);

/* Every digit of a decimal number: "-1.250e-03", or "0". */
void hx_print_decimal(hx_text *text, const hx_rounded *x);

/* The same for x, rounded to nearest. */
void hx_print_nearest(hx_text *text, const fmpq_t x, slong digits);

/* A number of an IEEE format, to nearest with the digits that read back; or "inf". */
void hx_print_binary(hx_text *text, const hx_rounded *x, hamexp_ieee format);

/* A binary number exactly, as "-0x1.8p-3"; or "inf". */
void hx_print_hex(hx_text *text, const hx_rounded *x);

/* The shortest decimal that equals x: "0.125", "1e-60".  False, and no text, if there is none. */
bool hx_print_finite_decimal(hx_text *text, const fmpq_t x);

/* x exactly: as a decimal if it is one, else as a fraction. */
void hx_print_exact(hx_text *text, const fmpq_t x);

/* x to nearest at `digits` digits, without trailing zeros, and without an exponent if moderate. */
void hx_print_short(hx_text *text, const fmpq_t x, slong digits);

/* The same for the midpoint of a ball; "inf" if that is not finite or beyond all range. */
void hx_print_midpoint(hx_text *text, const arb_t x, slong digits);

/* The midpoint of a ball of moderate exponent, with all `digits` digits.  That is within a unit of
 * the last one if the ball is accurate to a few bits more. */
void hx_print_ball(hx_text *text, const arb_t x, slong digits);

/* Some words, and then x to nearest at so many digits; or "NaN", "inf" or "-inf". */
void hx_print_figure(hx_text *text, const char *before, double x, slong digits);

/* A rational to a few digits, for a message: hx_brief_of(x, 3).text. */
typedef struct {
    char text[64];
} hx_brief;
hx_brief hx_brief_of(const fmpq_t x, slong digits);

#endif
