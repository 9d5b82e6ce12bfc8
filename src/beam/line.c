#include "beam/line.h"

#include "solver/loop.h"

/* The grid lies this far below the last digit of 1, and so below every double. */
#define GRID_DIGITS 400
#define GRID_BITS 1400

/* Each level of the tree of products may lose a few bits, and a small entry more.  These are rough
 * choices: a value that they leave undecided only costs time. */
#define BITS_PER_LEVEL 4
#define SMALL_ENTRY_BITS 24

struct hx_line {
    hx_course course;
    hx_target target;

    slong places;    /* the grid's step is base^-places ... */
    fmpz_t per_unit; /* ... which is 1 over this */
    mag_t step;

    /* One for each precision of a pass; they at least double from the second on.  Each goes no
     * further than it is asked to, so all rows together cost one walk at each precision. */
    hx_walk *walks[FLINT_BITS];
    slong first_prec;

    slong row, pass;
};

hx_line *hx_line_new(hx_course course, const hx_target *target)
{
    hx_line *line = hx_array(1, sizeof *line);
    line->course = course;
    line->target = *target;
    line->places = target->digits + (target->base == 10 ? GRID_DIGITS : GRID_BITS);
    fmpz_init_set_ui(line->per_unit, (ulong)target->base);
    fmpz_pow_ui(line->per_unit, line->per_unit, (ulong)line->places);
    mag_init(line->step);
    mag_set_ui_2exp_si(line->step, 1, 1 - hx_bits(line->per_unit));
    line->first_prec = hx_target_bits(target) + HX_GUARD_BITS + SMALL_ENTRY_BITS +
                       BITS_PER_LEVEL * hx_bit_count(course.lattice->row_count);
    return line;
}

void hx_line_free(hx_line *line)
{
    if (!line)
        return;
    for (int pass = 0; pass < FLINT_BITS; pass++)
        hx_walk_free(line->walks[pass]);
    fmpz_clear(line->per_unit);
    mag_clear(line->step);
    flint_free(line);
}

/* A multiple of 2^-places is one of 10^-places too. */
static bool is_on_grid(const arb_t x, const hx_line *line)
{
    return arb_is_exact(x) && arf_is_int_2exp_si(arb_midref(x), -line->places);
}

/* Settles a value if all of its ball has the same nearest point of the grid. */
static void try_grid(hx_loop *loop, slong value, const arb_t x, const hx_line *line)
{
    arb_t scaled;
    arf_t end;
    fmpz_t upper;
    fmpq_t point;
    arb_init(scaled);
    arf_init(end);
    fmpz_init(upper);
    fmpq_init(point);
    const slong prec = loop->prec + hx_bits(line->per_unit);
    arb_mul_fmpz(scaled, x, line->per_unit, prec);
    arb_get_lbound_arf(end, scaled, prec);
    arf_get_fmpz(fmpq_numref(point), end, ARF_RND_NEAR);
    arb_get_ubound_arf(end, scaled, prec);
    arf_get_fmpz(upper, end, ARF_RND_NEAR);
    if (fmpz_equal(upper, fmpq_numref(point))) {
        fmpq_div_fmpz(point, point, line->per_unit);
        hx_loop_settle(loop, value, point);
    }
    arb_clear(scaled);
    arf_clear(end);
    fmpz_clear(upper);
    fmpq_clear(point);
}

/* A ball that is too wide to tell the grid's point is widened by a step, and then holds it. */
static hamexp_status enclose(hx_loop *loop, void *data, hamexp_context *ctx)
{
    hx_line *line = data;
    hx_walk **walk = line->walks + line->pass;
    const arb_mat_struct *matrix = NULL;
    if (!*walk)
        *walk = hx_walk_new(line->course, loop->prec, ctx);
    const hamexp_status status = hx_walk_to(&matrix, *walk, line->row, ctx);
    for (slong k = 0; k < loop->pending_count && !status; k++) {
        const slong value = loop->pending[k];
        arb_ptr ball = loop->balls + value;
        arb_set(ball, hx_map_result(matrix, value));
        if (is_on_grid(ball, line))
            continue;
        if (arb_is_finite(ball) && mag_cmp(arb_radref(ball), line->step) < 0 &&
            arf_cmpabs_2exp_si(arb_midref(ball), loop->prec) < 0)
            try_grid(loop, value, ball, line);
        arb_add_error_mag(ball, line->step);
    }
    hx_loop_tidy(loop);
    return status;
}

static void describe(hx_text *where, hx_text *which, slong value, const void *data)
{
    const hx_line *line = data;
    hx_lattice_describe(where, line->course.lattice, line->row);
    hx_text_printf(which, "R%ld%ld", value / HX_COORDINATES + 1, value % HX_COORDINATES + 1);
}

static hamexp_status require_memory(const hx_line *line, slong prec, hamexp_context *ctx)
{
    /* Two for each level of the tree, and those in which an element is built. */
    const slong matrices = 2 * hx_bit_count(line->course.lattice->row_count) + 16;
    const slong entries =
        line->course.lattice->derivative.is_on ? 2 * HX_MAP_ENTRIES : HX_MAP_ENTRIES;
    return hx_require_memory(ctx, (double)(matrices * entries) * (double)prec / 8,
                             "this line at this precision");
}

/* What the first pass leaves is mostly exact, so the second goes down to the grid at once. */
static hamexp_status advance(hx_loop *loop, void *data, hamexp_context *ctx)
{
    hx_line *line = data;
    const slong grid_prec =
        line->first_prec - hx_target_bits(&line->target) + hx_bits(line->per_unit);
    const slong max_bits = hx_max_bits(ctx, grid_prec + line->course.lattice->longest);
    if (loop->prec >= max_bits) {
        const hx_problem problem = {.describe = describe, .data = line};
        return hx_loop_give_up(loop, &problem, max_bits, "", ctx);
    }
    const slong wanted = line->pass == 0 ? grid_prec : 2 * loop->prec;
    loop->prec = FLINT_MIN(wanted, max_bits);
    line->pass++;
    return require_memory(line, loop->prec, ctx);
}

bool hx_line_serves(const hx_line *line, const hx_target *target, slong row)
{
    return line && line->row <= row && hx_target_equal(&line->target, target);
}

hamexp_status hx_line_round(hx_rounded *out, hx_line *line, slong row, bool ternary,
                            hamexp_context *ctx)
{
    const hx_request request = {.target = &line->target, .ternary = ternary};
    const hx_problem problem = {enclose, advance, describe, line};
    const slong prec = FLINT_MIN(line->first_prec, hx_max_bits(ctx, line->first_prec));
    hamexp_status status = line->walks[0] ? HAMEXP_OK : require_memory(line, prec, ctx);
    if (status)
        return status;
    hx_loop loop;
    hx_loop_init(&loop, out, HX_MAP_ENTRIES, NULL, &request);
    line->row = row;
    line->pass = 0;
    status = hx_loop_run(&loop, &problem, prec, ctx);
    hx_loop_clear(&loop);
    return status;
}
