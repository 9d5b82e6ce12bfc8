#include "hunt/shrink.h"

#include "core/ieee.h"
#include "hunt/shrinker.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Entries that are this near in size, relatively, may be so on purpose, and are moved together. */
#define LINKED 0x1p-6

/* A norm above this is worth lowering, even at the cost of digits: the larger it is, the more the
 * problem itself may be blamed. */
#define MODEST_NORM 16

static double largest_of_operand(const hx_specimen *s)
{
    double most = 0;
    for (slong k = hx_matrix_numbers(s); k < hx_all_numbers(s); k++)
        most = fmax(most, fabs(s->matrix[k]));
    return most;
}

/* What shrinking lowers: the order first, then the entries other than 0, then a large norm, by
 * its octaves, and then the digits.  A zero matrix has no norm to vary, and so would not tell where
 * the fault lives; and for a zero operand the true values are 0. */
static slong complexity(const hx_specimen *s, hamexp_ieee format)
{
    if (hx_specimen_norm(s) == 0 || (s->columns > 0 && largest_of_operand(s) == 0))
        return -1;
    enum { OCTAVE = 1 << 16, ENTRY = 1 << 28 }; /* each outweighs all of the next kind */
    const slong order = WORD(1) << 40;
    const double excess = fmin(fmax(hx_specimen_norm(s) / MODEST_NORM, 1), DBL_MAX);
    slong sum = order * s->order + OCTAVE * (slong)ilogb(excess);
    sum += hx_shortest_digits(s->tau, format);
    if (s->steps > 0) /* each of its points and its oddities counts as an entry */
        sum += ENTRY * (s->steps + (s->step != 1) + (s->step < 0) + (s->tau != 0) + (s->tau < 0)) +
               (slong)fmin(fabs(s->tau / s->step), OCTAVE);
    else if (s->tau != 1) /* it counts as an entry, and a sign as a digit */
        sum += s->tau < 0 ? ENTRY + 1 : ENTRY;
    sum += ENTRY * s->columns;
    for (slong k = 0; k < hx_all_numbers(s); k++)
        if (s->matrix[k] != 0)
            sum += ENTRY + hx_printed_length(s->matrix[k], format);
    return sum;
}

/* Offers it; and if that fails, scaled back to the norm that it had, on which faults often depend.
 */
static void offer_at_either_norm(hx_shrinker *h, hx_specimen *candidate)
{
    const double factor = hx_specimen_norm(h->best) / hx_specimen_norm(candidate);
    hx_specimen scaled;
    hx_specimen_init_copy(&scaled, candidate);
    hx_specimen_scale(&scaled, factor);
    if (hx_offer(h, candidate) || factor == 1)
        hx_specimen_clear(&scaled);
    else
        hx_offer(h, &scaled);
}

/* Moves tau, or its size alone, into the matrix. */
static void fold_tau(hx_shrinker *h)
{
    const double targets[] = {1, -1};
    for (int k = 0; k < 2; k++) {
        hx_specimen candidate;
        hx_specimen_init_copy(&candidate, h->best);
        const double unit = (candidate.steps > 0 ? candidate.step : candidate.tau) / targets[k];
        if (!candidate.is_map)
            hx_specimen_scale(&candidate, unit);
        candidate.tau /= unit;
        candidate.step /= unit;
        hx_offer(h, &candidate);
    }
}

static void offer_grid(hx_shrinker *h, double first, double step)
{
    hx_specimen candidate;
    hx_specimen_init_copy(&candidate, h->best);
    candidate.tau = first;
    candidate.step = step;
    candidate.steps = 1;
    offer_at_either_norm(h, &candidate);
}

/* Two points: the ends, or neighbours; rising; and as near to 0 as can be. */
static void shrink_grid(hx_shrinker *h)
{
    const hx_specimen *s = h->best;
    if (s->steps == 0)
        return;
    offer_grid(h, s->tau, s->step * (double)s->steps);
    for (slong k = 0; k < s->steps; k++)
        offer_grid(h, hx_specimen_tau(s, k), s->step);
    offer_grid(h, hx_specimen_tau(s, 1), -s->step);
    for (slong k = 0; (double)k < fabs(s->tau / s->step); k++)
        offer_grid(h, copysign((double)k * s->step, s->tau), s->step);
}

/* By powers of two, which change no digit in binary; the longest steps first. */
static void lower_norm(hx_shrinker *h)
{
    for (int octaves = 16; octaves >= 1 && hx_specimen_norm(h->best) > MODEST_NORM; octaves--) {
        hx_specimen candidate;
        hx_specimen_init_copy(&candidate, h->best);
        hx_specimen_scale(&candidate, ldexp(1, -octaves));
        if (hx_specimen_norm(&candidate) >= 1)
            hx_offer(h, &candidate);
        else
            hx_specimen_clear(&candidate);
    }
}

/* Keeps `order` rows and columns, from `first` on and round to the start, in their own sequence. */
static void init_part(hx_specimen *part, const hx_specimen *s, slong order, slong first,
                      bool is_square)
{
    slong kept[HX_HUNT_MAX_ORDER], count = 0;
    for (slong i = 0; i < s->order; i++)
        if ((i - first + s->order) % s->order < order)
            kept[count++] = i;
    hx_specimen_init_shaped(part, s, count, is_square ? count : s->columns);
    for (slong k = 0; k < count * s->parts; k++) {
        const slong i = k % count;
        const hx_specimen to = hx_specimen_part(part, k / count);
        const hx_specimen from = hx_specimen_part(s, k / count);
        for (slong j = 0; j < count; j++)
            *hx_specimen_entry(&to, i, j) = *hx_specimen_entry(&from, kept[i], kept[j]);
        for (slong j = 0; j < part->columns; j++)
            *hx_operand_entry(part, i, j, k / count) =
                *hx_operand_entry(s, kept[i], is_square ? kept[j] : j, k / count);
    }
}

/* Whether the operand has the shape of F. */
static bool has_square_operand(const hx_shrinker *h)
{
    return h->best->columns > 0 && h->referee->domain.function->operand->shape == HX_AS_MATRIX;
}

static void keep_one_column(hx_shrinker *h)
{
    const hx_specimen *s = h->best;
    for (slong j = 0; s->columns > 1 && j < s->columns && !has_square_operand(h); j++) {
        hx_specimen candidate;
        hx_specimen_init_shaped(&candidate, s, s->order, 1);
        memcpy(candidate.matrix, s->matrix, (size_t)hx_matrix_numbers(s) * sizeof(double));
        for (slong k = 0; k < s->order * s->parts; k++)
            *hx_operand_entry(&candidate, k % s->order, 0, k / s->order) =
                *hx_operand_entry(s, k % s->order, j, k / s->order);
        hx_offer(h, &candidate);
    }
}

/* Makes its largest number 1, or else the power of ten that is nearest to that. */
static void rescale_operand(hx_shrinker *h)
{
    const double most = largest_of_operand(h->best);
    if (most == 0)
        return;
    const slong decades = FLINT_ABS(hx_decade(most)) + 1;
    double power = 1;
    for (slong k = 0; k <= decades; k++) {
        hx_specimen candidate;
        hx_specimen_init_copy(&candidate, h->best);
        for (slong v = hx_matrix_numbers(&candidate); v < hx_all_numbers(&candidate); v++)
            candidate.matrix[v] = candidate.matrix[v] / most * (most > 1 ? power : 1 / power);
        if (hx_offer(h, &candidate))
            return;
        power *= 10;
    }
}

static void lower_order(hx_shrinker *h)
{
    for (slong order = 1; order < h->best->order; order++) {
        for (slong first = 0; first < h->best->order && order < h->best->order; first++) {
            hx_specimen candidate;
            init_part(&candidate, h->best, order, first, has_square_operand(h));
            offer_at_either_norm(h, &candidate);
        }
    }
}

/* Gives entry k another value: alone, with its mirror, or with all that are linked to it. */
typedef enum { LINKED_TOO, MIRROR_TOO, ALONE, COMPANIES } company;

static void init_changed(hx_specimen *s, const hx_specimen *from, slong k, double value,
                         company with)
{
    const double old = from->matrix[k];
    hx_specimen_init_copy(s, from);
    if (with == MIRROR_TOO && s->order % 2 == 0 && k < s->order * s->order)
        hx_specimen_set_mirrored(s, k / s->order, k % s->order, value);
    for (slong other = 0; other < hx_all_numbers(s) && with == LINKED_TOO; other++) {
        const double x = from->matrix[other], sign = (x < 0) == (old < 0) ? 1 : -1;
        const double offset = value == 0 ? 0 : x - sign * old;
        const bool is_beside = (other < hx_matrix_numbers(s)) == (k < hx_matrix_numbers(s));
        if (is_beside && fabs(x - sign * old) <= LINKED * fabs(old))
            s->matrix[other] = sign * value + offset;
    }
    s->matrix[k] = value;
}

/* Tries the value in each company that makes a difference. */
static void try_value(hx_shrinker *h, slong k, double value)
{
    hx_specimen tried[COMPANIES];
    for (company with = LINKED_TOO; with < COMPANIES; with++)
        init_changed(tried + with, h->best, k, value, with);
    const double old = h->best->matrix[k];
    for (company with = LINKED_TOO; with < COMPANIES && h->best->matrix[k] == old; with++) {
        hx_specimen candidate;
        if (with > LINKED_TOO && (hx_specimen_equal(tried + with, tried + with - 1) ||
                                  hx_specimen_equal(tried + with, tried)))
            continue;
        hx_specimen_init_copy(&candidate, tried + with);
        if (value == 0)
            offer_at_either_norm(h, &candidate);
        else
            hx_offer(h, &candidate);
    }
    for (company with = LINKED_TOO; with < COMPANIES; with++)
        hx_specimen_clear(tried + with);
}

static void zero_entries(hx_shrinker *h)
{
    for (slong k = 0; k < hx_all_numbers(h->best); k++)
        if (h->best->matrix[k] != 0)
            try_value(h, k, 0);
}

/* Offers a multiple of the matrix, with every number at so many digits. */
static void offer_multiple(hx_shrinker *h, double factor, slong digits)
{
    const hamexp_ieee format = h->referee->domain.format;
    hx_specimen candidate;
    hx_specimen_init_copy(&candidate, h->best);
    hx_specimen_scale(&candidate, factor);
    if (!hx_specimen_fit(&candidate, &h->referee->domain)) {
        hx_specimen_clear(&candidate);
        return;
    }
    if (candidate.steps == 0)
        candidate.tau = hx_to_digits(candidate.tau, digits, format);
    for (slong k = 0; k < hx_all_numbers(&candidate); k++)
        candidate.matrix[k] = hx_to_digits(candidate.matrix[k], digits, format);
    hx_offer(h, &candidate);
}

/* Tries the multiple of the matrix at ever more digits, until one is taken. */
static void shorten_together(hx_shrinker *h, double factor)
{
    const hamexp_ieee format = h->referee->domain.format;
    const slong most_digits = hx_ieee_target(format, MPFR_RNDN).digits * 3 / 10 + 1;
    for (slong digits = 1; digits <= most_digits && !h->improved; digits++)
        offer_multiple(h, factor, digits);
}

/* Where the norm does not matter, an entry may become 1, or the point may move. */
static void rescale(hx_shrinker *h)
{
    double least = INFINITY, most = 0, shift = 1;
    for (slong k = 0; k < hx_matrix_numbers(h->best); k++) {
        const double size = fabs(h->best->matrix[k]);
        most = fmax(most, size);
        if (size > 0)
            least = fmin(least, size);
    }
    if (most == 0)
        return;
    for (slong k = 0; k < FLINT_ABS(hx_decade(most)); k++)
        shift *= 10;
    shorten_together(h, 1 / least);
    shorten_together(h, most < 1 ? shift : 1 / shift);
}

static void shorten_each(hx_shrinker *h)
{
    const hamexp_ieee format = h->referee->domain.format;
    for (slong digits = 1; digits < hx_shortest_digits(h->best->tau, format); digits++) {
        hx_specimen candidate;
        hx_specimen_init_copy(&candidate, h->best);
        candidate.tau = hx_to_digits(candidate.tau, digits, format);
        hx_offer(h, &candidate);
    }
    for (slong k = 0; k < hx_all_numbers(h->best); k++)
        for (slong digits = 1; digits < hx_shortest_digits(h->best->matrix[k], format); digits++)
            try_value(h, k, hx_to_digits(h->best->matrix[k], digits, format));
}

/* Rounding its numbers draws a marginal fault's last bits anew, and mostly ends it.  So it is given
 * many draws at few digits: multiples that lie within an eighth of it, the nearest first. */
static void shorten_by_chance(hx_shrinker *h)
{
    enum { MOST_DIGITS = 4, DRAWS = 128, STEPS_IN_ONE = 512 };
    for (slong digits = 2; digits <= MOST_DIGITS; digits++) {
        for (slong draw = 2; draw < 2 + DRAWS && !h->improved; draw++) {
            const slong steps = draw % 2 ? -(draw / 2) : draw / 2;
            offer_multiple(h, 1 + (double)steps / STEPS_IN_ONE, digits);
        }
    }
}

hamexp_status hx_shrink(hx_specimen *s, hx_referee *referee)
{
    hx_shrinker h = hx_shrinker_of(s, referee, complexity);
    do {
        h.improved = false;
        fold_tau(&h);
        shrink_grid(&h);
        lower_order(&h);
        keep_one_column(&h);
        zero_entries(&h);
        rescale_operand(&h);
        lower_norm(&h);
        shorten_together(&h, 1);
        rescale(&h);
        if (!h.improved)
            shorten_each(&h);
        if (!h.improved && hx_specimen_is_marginal(s))
            shorten_by_chance(&h);
    } while (h.improved && hx_shrinker_may_go_on(&h));
    return h.status;
}
