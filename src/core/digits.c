#include "core/digits.h"

#include "core/print.h"

#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define CHUNK 19 /* digits in a limb */

static const uint64_t powers_of_ten[CHUNK + 1] = {1U,
                                                  10U,
                                                  100U,
                                                  1000U,
                                                  10000U,
                                                  100000U,
                                                  1000000U,
                                                  10000000U,
                                                  100000000U,
                                                  1000000000U,
                                                  10000000000U,
                                                  100000000000U,
                                                  1000000000000U,
                                                  10000000000000U,
                                                  100000000000000U,
                                                  1000000000000000U,
                                                  10000000000000000U,
                                                  100000000000000000U,
                                                  1000000000000000000U,
                                                  10000000000000000000U};

/* 0 for 0.  1233 / 4096 is log10(2), near enough. */
static slong count_digits(uint64_t x)
{
    const slong guess = (slong)FLINT_BIT_COUNT(x) * 1233 >> 12;
    return guess + (x >= powers_of_ten[guess]);
}

#ifdef __SSE2__
/* a and b below 10^8, split side by side into halves, quarters and digits.  The three fractions
 * divide by 10^4, 100 and 10 exactly in these ranges. */
static inline void put_sixteen(char *place, uint32_t a, uint32_t b)
{
    const __m128i x = _mm_set_epi64x(b, a);
    const __m128i upper = _mm_srli_epi64(_mm_mul_epu32(x, _mm_set1_epi32(109951163)), 40);
    const __m128i lower = _mm_sub_epi64(x, _mm_mul_epu32(upper, _mm_set1_epi32(10000)));
    const __m128i halves = _mm_or_si128(upper, _mm_slli_epi64(lower, 32));
    const __m128i hundreds = _mm_srli_epi16(_mm_mulhi_epu16(halves, _mm_set1_epi16(10486)), 4);
    const __m128i rest = _mm_sub_epi16(halves, _mm_mullo_epi16(hundreds, _mm_set1_epi16(100)));
    const __m128i quarters = _mm_or_si128(hundreds, _mm_slli_epi32(rest, 16));
    const __m128i tens = _mm_mulhi_epu16(quarters, _mm_set1_epi16(6554));
    const __m128i ones = _mm_sub_epi16(quarters, _mm_mullo_epi16(tens, _mm_set1_epi16(10)));
    const __m128i digits =
        _mm_or_si128(_mm_or_si128(tens, _mm_slli_epi16(ones, 8)), _mm_set1_epi8('0'));
    memcpy(place, &digits, sizeof digits);
}
#else
/* x below 10^8, split side by side into halves, quarters and digits.  10486 / 2^20 and 103 / 2^10
 * divide by 100 and by 10 exactly in these ranges. */
static inline void put_eight(char *place, uint32_t x)
{
    const uint64_t halves = x / 10000 | (uint64_t)(x % 10000) << 32;
    const uint64_t hundreds = (halves * 10486 >> 20) & UINT64_C(0x0000007f0000007f);
    const uint64_t quarters = hundreds | (halves - 100 * hundreds) << 16;
    const uint64_t tens = (quarters * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    uint64_t digits = (tens | (quarters - 10 * tens) << 8) + UINT64_C(0x3030303030303030);
    digits = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? digits : __builtin_bswap64(digits);
    memcpy(place, &digits, sizeof digits);
}

static inline void put_sixteen(char *place, uint32_t a, uint32_t b)
{
    put_eight(place, a);
    put_eight(place + 8, b);
}
#endif

/* x as exactly `count` digits.  Overwrites up to CHUNK bytes. */
static inline void put_chunk(char *place, uint64_t x, slong count)
{
    x *= powers_of_ten[CHUNK - count];
    const uint64_t top = x / UINT64_C(100000000000), upper = x / 1000;
    const uint32_t last = (uint32_t)(x - 1000 * upper);
    put_sixteen(place, (uint32_t)top, (uint32_t)(upper - 100000000 * top));
    place[16] = (char)('0' + last / 100);
    place[17] = (char)('0' + last / 10 % 10);
    place[18] = (char)('0' + last % 10);
}

/* In place; returns the carry.  For a few limbs, a call of GMP would cost more than the work. */
HX_UNROLLED uint64_t multiply(mp_limb_t *limbs, slong size, uint64_t factor)
{
    if (size > 6)
        return mpn_mul_1(limbs, limbs, size, factor);
    hx_double_limb product = 0;
#pragma GCC unroll 4
    for (slong i = 0; i < size; i++) {
        product = (hx_double_limb)limbs[i] * factor + (uint64_t)(product >> FLINT_BITS);
        limbs[i] = (mp_limb_t)product;
    }
    return (uint64_t)(product >> FLINT_BITS);
}

/* Whether 99...9 became 100...0. */
static bool increment(char *digits, slong count)
{
    slong i = count - 1;
    for (; i >= 0 && digits[i] == '9'; i--)
        digits[i] = '0';
    digits[FLINT_MAX(i, 0)]++;
    return i < 0;
}

/* 1 to round away from 0, 0 toward it, -1 if in doubt; `rest` is in units of 2^-64 of the last
 * place. */
static int decide(uint64_t rest, slong error_bits, bool negative, mpfr_rnd_t mode)
{
    /* Below a power of ten the last place is a tenth as large, so the error must be under 1/20. */
    if (error_bits > FLINT_BITS - 6)
        return -1;
    const uint64_t error = (UINT64_C(1) << FLINT_MAX(error_bits, 0)) + 1;
    const uint64_t from_boundary = mode == MPFR_RNDN ? rest - (UINT64_C(1) << 63) : rest;
    if (from_boundary <= error || -from_boundary <= error)
        return -1;
    return mode == MPFR_RNDN ? (int)(rest >> 63) : hx_directed_away(mode, negative ? -1 : 1);
}

HX_UNROLLED char *put_fixed(char *place, const hx_fixed_number *x, slong size,
                            const hx_target *target)
{
    const slong wanted = target->digits, most_shift = size * (CHUNK + 1);
    slong count = count_digits(x->limbs[size]), shift = 0, dropped = 0;
    if (count > wanted)
        return NULL;
    *place = '-';
    place += x->negative;
    char *digits = place + 1; /* the first then moves left, before the point */
    if (count > 0)
        put_chunk(digits, x->limbs[size], count);
    while (count < wanted && shift < most_shift) {
        const slong step = FLINT_MIN(wanted - count, CHUNK);
        /* Limbs that are 2^12 below the error so far are left behind. */
        if (size > 4)
            dropped = FLINT_MIN(FLINT_MAX(x->error_bits + shift * 53 / 16 - 12, 0) / FLINT_BITS,
                                size - 1);
        const uint64_t chunk = multiply(x->limbs + dropped, size - dropped, powers_of_ten[step]);
        const slong length = count > 0 ? step : count_digits(chunk);
        put_chunk(digits + count, chunk, length);
        count += length;
        shift += step;
    }
    const slong error_bits =
        x->error_bits + (dropped > 0) + hx_digit_bits(shift) - FLINT_BITS * (size - 1);
    const int away =
        count < wanted ? -1 : decide(x->limbs[size - 1], error_bits, x->negative, target->mode);
    if (away < 0)
        return NULL;
    /* The direction is a coin toss, and a branch on it would be mispredicted half the time. */
    bool carried = false;
    if (digits[count - 1] != '9')
        digits[count - 1] = (char)(digits[count - 1] + away);
    else if (away)
        carried = increment(digits, count);
    place[0] = digits[0];
    place[1] = '.';
    return hx_put_exponent(place + count + (count > 1), x->exponent + count - 1 - shift + carried);
}

char *hx_put_fixed(char *place, const hx_fixed_number *x, const hx_target *target)
{
    return x->size == 3   ? put_fixed(place, x, 3, target)
           : x->size == 4 ? put_fixed(place, x, 4, target)
                          : put_fixed(place, x, x->size, target);
}

char *hx_put_double(char *place, double x)
{
    enum { SIZE = 4 };
    static const hx_target target = {.base = 10, .digits = 17, .mode = MPFR_RNDN};
    uint64_t word;
    memcpy(&word, &x, sizeof word);
    const uint64_t mantissa = (word & ((UINT64_C(1) << 52) - 1)) | UINT64_C(1) << 52;
    const slong lowest = (slong)(word >> 52 & 0x7ff) - 1075 + (slong)FLINT_BITS * SIZE;
    if (lowest < 0 || lowest > (slong)FLINT_BITS * SIZE)
        return NULL;
    mp_limb_t limbs[SIZE + 2] = {0};
    limbs[lowest / FLINT_BITS] = mantissa << lowest % FLINT_BITS;
    limbs[lowest / FLINT_BITS + 1] = mantissa >> 1 >> (FLINT_BITS - 1 - lowest % FLINT_BITS);
    return hx_put_fixed(place, &(hx_fixed_number){limbs, SIZE, 0, 0, word >> 63}, &target);
}
