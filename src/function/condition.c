/* The condition number in norm of any function, from its values for changed input.
 * docs/method.md, "Estimates for a grade". */
#include "function/truth.h"

#include "core/rounding.h"

#include <math.h>

/* An input with no more numbers is changed in each of them, which gives the whole Jacobian.  A
 * larger one is changed in so many random directions. */
#define MOST_DIRECTIONS 16

/* Those of a glance, for which the greatest change must do. */
#define FEW_DIRECTIONS 2

/* Enough to leave under a percent, unless the two largest singular values are that close. */
#define POWER_STEPS 200

/* So that the sums of fourth powers stay in range.  No tolerance tells a larger gain from it. */
#define MOST_GAIN 1e70

/* The relative change of the values, for relative changes in norm of one input. */
typedef struct {
    hx_truth *truth;
    bool of_operand;
    slong numbers; /* of that input */
    slong count;   /* of the directions */
    slong direction;
    double length;   /* of that direction */
    mag_t scale;     /* the norm of the input, over the size of a step and the norm of the values */
    slong step_bits; /* the step is 2^(this - depth) times the direction */
    double *changes; /* of the values, for each direction */
} jacobian;

static bool is_whole(const jacobian *j)
{
    return j->numbers == j->count;
}

static void step_along(hamexp_subject *changed, slong depth, void *data)
{
    jacobian *j = data;
    hamexp_matrix *input = j->of_operand ? changed->owned.operand : changed->owned.matrix;
    const slong entries = hx_order(input) * hx_columns(input);
    uint64_t draws = (uint64_t)j->direction;
    double square = 0;
    fmpq_t step;
    fmpq_init(step);
    for (slong k = 0; k < j->numbers; k++) {
        if (is_whole(j))
            fmpq_set_si(step, k == j->direction, 1);
        else
            hx_probe_weight(step, &draws);
        square += pow(fmpq_get_d(step), 2);
        hx_scale(step, 2, j->step_bits - depth);
        fmpq *x = fmpq_mat_entry(k < entries ? input->re : input->im,
                                 k % entries / hx_columns(input), k % hx_columns(input));
        fmpq_add(x, x, step);
    }
    j->length = sqrt(square);
    fmpq_clear(step);
}

static double inner_product(const jacobian *j, slong a, slong b)
{
    const slong width = j->truth->quantity.count;
    double sum = 0;
    for (slong v = 0; v < width; v++)
        sum += j->changes[a * width + v] * j->changes[b * width + v];
    return sum;
}

/* Finds the change along j->direction, and its size for a direction of length 1. */
static hamexp_status add_direction(double *gain, jacobian *j, hamexp_context *ctx)
{
    const slong width = j->truth->quantity.count;
    arb_ptr changes = _arb_vec_init(width);
    arb_t scale;
    arb_init(scale);
    arf_set_mag(arb_midref(scale), j->scale);
    const hamexp_status status = hx_truth_change(changes, j->truth, step_along, j, ctx);
    _arb_vec_scalar_mul(changes, changes, width, scale, HX_MEASURE_BITS);
    for (slong v = 0; v < width; v++)
        j->changes[j->direction * width + v] =
            fmax(fmin(hx_to_double(changes + v), MOST_GAIN), -MOST_GAIN);
    *gain = sqrt(inner_product(j, j->direction, j->direction)) / j->length;
    arb_clear(scale);
    _arb_vec_clear(changes, width);
    return status;
}

/* By the power method, from the vector (1, 1/2, 1/3, ...), which has no symmetry to be caught in.
 */
static double largest_eigenvalue(double gram[][MOST_DIRECTIONS], slong count)
{
    double x[MOST_DIRECTIONS], y[MOST_DIRECTIONS];
    double value = 1;
    for (slong a = 0; a < count; a++)
        x[a] = 1 / (double)(a + 1);
    for (int step = 0; step < POWER_STEPS && value > 0; step++) {
        value = 0;
        for (slong a = 0; a < count; a++) {
            y[a] = 0;
            for (slong b = 0; b < count; b++)
                y[a] += gram[a][b] * x[b];
            value = hypot(value, y[a]);
        }
        for (slong a = 0; a < count; a++)
            x[a] = y[a] / value;
    }
    return value;
}

/* For Gaussian directions, the mean of an entry on the diagonal is the sum of the squared singular
 * values, and that of a squared entry off it the sum of their fourth powers.  The quotient is at
 * most the largest square, and is that if one singular value stands out or all are alike. */
static double mean_eigenvalue(double gram[][MOST_DIRECTIONS], slong count)
{
    double squares = 0;
    double fourth_powers = 0;
    for (slong a = 0; a < count; a++) {
        squares += gram[a][a];
        for (slong b = 0; b < a; b++)
            fourth_powers += 2 * gram[a][b] * gram[a][b];
    }
    return squares > 0 ? fourth_powers / (double)(count - 1) / squares : 0;
}

static double largest_gain(const jacobian *j)
{
    double gram[MOST_DIRECTIONS][MOST_DIRECTIONS];
    for (slong a = 0; a < j->count; a++)
        for (slong b = 0; b < j->count; b++)
            gram[a][b] = inner_product(j, a, b);
    return sqrt(is_whole(j) ? largest_eigenvalue(gram, j->count) : mean_eigenvalue(gram, j->count));
}

static hamexp_status measure_input(double *gain, hx_truth *truth, bool of_operand, slong directions,
                                   const mag_t norm, double enough, hamexp_context *ctx)
{
    const hamexp_subject *subject = truth->solver->subject;
    const hamexp_matrix *input = of_operand ? subject->operand : subject->matrix;
    jacobian j = {.truth = truth,
                  .of_operand = of_operand,
                  .numbers = hx_order(input) * hx_columns(input) * (input->is_complex ? 2 : 1),
                  .step_bits = hx_matrix_size_bits(input)};
    j.count = FLINT_MIN(j.numbers, directions);
    j.changes = hx_array(j.count * truth->quantity.count, sizeof(double));
    mag_init(j.scale);
    hx_matrix_norm(j.scale, input);
    mag_div(j.scale, j.scale, norm);
    mag_mul_2exp_si(j.scale, j.scale, -j.step_bits);
    hamexp_status status = HAMEXP_OK;
    *gain = 0;
    for (; j.direction < j.count && *gain < enough && !status; j.direction++) {
        double along = 0;
        status = add_direction(&along, &j, ctx);
        *gain = fmax(*gain, along);
    }
    if (!status && *gain < enough && directions == MOST_DIRECTIONS)
        *gain = fmax(*gain, largest_gain(&j));
    mag_clear(j.scale);
    flint_free(j.changes);
    return status;
}

static hamexp_status measure(double *condition, hx_truth *truth, slong directions, const mag_t norm,
                             double enough, hamexp_context *ctx)
{
    double of_operand = 0;
    hamexp_status status = measure_input(condition, truth, false, directions, norm, enough, ctx);
    if (!status && truth->solver->subject->operand && *condition < enough)
        status = measure_input(&of_operand, truth, true, directions, norm, enough, ctx);
    *condition = hypot(*condition, of_operand);
    return status;
}

hamexp_status hx_condition_by_changes(double *condition, hx_truth *truth, const mag_t norm,
                                      double enough, hamexp_context *ctx)
{
    if (truth->patience > 0) {
        const hamexp_status status = measure(condition, truth, FEW_DIRECTIONS, norm, enough, ctx);
        if (status || *condition >= enough || *condition * truth->patience < enough)
            return status;
    }
    return measure(condition, truth, MOST_DIRECTIONS, norm, enough, ctx);
}
