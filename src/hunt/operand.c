#include "hunt/operand.h"

#include "core/random.h"

#include <math.h>
#include <string.h>

/* Half of the operands have a norm within 2^+-this: thirty decades. */
#define OPERAND_RANGE 50

/* Of a B, whose columns are treated alike. */
#define MOST_COLUMNS 3

/* A grid has up to so many steps, and starts up to so many steps from 0. */
#define MOST_STEPS 4
#define LATEST_START 16

static slong draw_columns(const hx_operand *operand, slong order, const hx_dice *dice)
{
    if (operand->shape == HX_AS_MATRIX)
        return order;
    return operand->shape == HX_ONE_COLUMN ? 1 : hx_random(dice->seed, 1, MOST_COLUMNS);
}

/* One entry, the identity, or dense; the last twice as often. */
static void fill(const hx_specimen *s, const hx_dice *dice)
{
    const slong kind = hx_random(dice->seed, 0, 3);
    if (kind == 0) {
        const slong i = hx_random(dice->seed, 0, s->order - 1);
        *hx_operand_entry(s, i, hx_random(dice->seed, 0, s->columns - 1), 0) = 1;
    }
    for (slong i = 0; kind == 1 && i < FLINT_MIN(s->order, s->columns); i++)
        *hx_operand_entry(s, i, i, 0) = 1;
    for (slong k = hx_matrix_numbers(s); kind > 1 && k < hx_all_numbers(s); k++)
        s->matrix[k] = hx_draw_uniform(dice);
}

/* W becomes W W*.  Each pair of entries is computed once, so that it is exactly Hermitian. */
static void make_covariance(const hx_specimen *s)
{
    hx_specimen w;
    hx_specimen_init_copy(&w, s);
    for (slong i = 0; i < s->order; i++) {
        for (slong j = 0; j <= i; j++) {
            double re = 0;
            double im = 0;
            for (slong k = 0; k < s->order; k++) {
                for (slong part = 0; part < s->parts; part++)
                    re += *hx_operand_entry(&w, i, k, part) * *hx_operand_entry(&w, j, k, part);
                if (s->parts == 2)
                    im += *hx_operand_entry(&w, i, k, 1) * *hx_operand_entry(&w, j, k, 0) -
                          *hx_operand_entry(&w, i, k, 0) * *hx_operand_entry(&w, j, k, 1);
            }
            for (slong part = 0; part < s->parts; part++) {
                *hx_operand_entry(s, i, j, part) = part == 0 ? re : im;
                *hx_operand_entry(s, j, i, part) = part == 0 ? re : -im;
            }
        }
    }
    hx_specimen_clear(&w);
}

void hx_draw_operand(hx_specimen *s, const hamexp_function *function, const hx_dice *dice)
{
    if (!hamexp_function_has(function, HAMEXP_TRAIT_TESTED_OPERAND))
        return;
    hx_specimen bare = *s;
    hx_specimen_init_shaped(s, &bare, bare.order,
                            draw_columns(function->operand, bare.order, dice));
    memcpy(s->matrix, bare.matrix, (size_t)hx_matrix_numbers(s) * sizeof(double));
    hx_specimen_clear(&bare);
    fill(s, dice);
    if (function->operand->in_tests == HX_TESTED_ON_COVARIANCE)
        make_covariance(s);
    if (hx_draw_coin(dice))
        hx_specimen_scale_operand(
            s, ldexp(1, (int)hx_random(dice->seed, -OPERAND_RANGE, OPERAND_RANGE)));
}

/* The points are small whole numbers times a power of two, and so exact in any format.  A quarter
 * of the grids start at 0 and a quarter cross it; a quarter of each are reversed. */
void hx_draw_grid(hx_specimen *s, const hx_dice *dice)
{
    const double wanted = s->tau;
    const slong kind = hx_random(dice->seed, 0, 3);
    slong first = 0;
    s->steps = hx_random(dice->seed, 1, MOST_STEPS);
    if (kind == 1)
        first = -hx_random(dice->seed, 1, s->steps);
    else if (kind > 1)
        first = hx_random(dice->seed, 1, LATEST_START);
    s->step = copysign(
        ldexp(1, ilogb(wanted) - (int)hx_bit_count(FLINT_MAX(first + s->steps, -first) / 2)),
        wanted);
    s->tau = (double)first * s->step;
    if (hx_random(dice->seed, 0, 3) == 0) {
        s->tau = hx_specimen_tau(s, s->steps);
        s->step = -s->step;
    }
}
