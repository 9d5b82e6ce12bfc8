#include "beam/convention.h"

const char *const hx_convention_names[] = {"madx", "ocelot",  "impactx", "bmad", "elegant",
                                           "at",   "cheetah", "xsuite",  NULL};

typedef struct {
    int signs[2];     /* of t and pt */
    bool is_momentum; /* they are beta t and pt / beta */
    bool is_by_path, is_swapped;
} rule;

static const rule rules[] = {
    [HX_MADX] = {{1, 1}},
    [HX_OCELOT] = {{-1, 1}},
    [HX_CHEETAH] = {{-1, 1}},
    [HX_IMPACTX] = {{-1, -1}},
    [HX_BMAD] = {{1, 1}, .is_momentum = true},
    [HX_XSUITE] = {{1, 1}, .is_momentum = true},
    [HX_ELEGANT] = {{-1, 1}, .is_momentum = true, .is_by_path = true},
    [HX_AT] = {{-1, 1}, .is_momentum = true, .is_by_path = true, .is_swapped = true},
};

bool hx_is_by_path(hx_convention convention)
{
    return rules[convention].is_by_path;
}

bool hx_is_swapped(hx_convention convention)
{
    return rules[convention].is_swapped;
}

hamexp_form hx_convention_form(hx_convention convention)
{
    const rule *r = rules + convention;
    return (r->signs[0] != r->signs[1]) == r->is_swapped ? HAMEXP_INTERLEAVED : HAMEXP_FLIPPED;
}

hamexp_status hx_admit_convention(const hamexp_lattice *lattice, hx_convention convention,
                                  hamexp_context *ctx)
{
    for (slong row = 0; row < lattice->row_count && hx_is_by_path(convention); row++) {
        if (!hx_element_has_timing(hx_lattice_element(lattice, row)))
            continue;
        hx_text place = {0};
        hx_lattice_describe(&place, lattice, row);
        hx_set_message(ctx,
                       "%s: %s: it changes pt or depends on t, and the coordinates of %s have a "
                       "path in place of the time; use others, or --as-drift",
                       lattice->source, hx_text_string(&place), hx_convention_names[convention]);
        hx_text_clear(&place);
        return HAMEXP_BAD_INPUT;
    }
    return HAMEXP_OK;
}

/* The new coordinate z is `sign` beta^`power` times the old one `source`. */
typedef struct {
    slong source;
    int sign, power;
} origin;

static origin origin_of(const rule *r, slong z)
{
    if (z < HX_T)
        return (origin){z, 1, 0};
    const slong source = r->is_swapped ? HX_T + HX_PT - z : z;
    const int power = source == HX_T ? 1 : -1;
    return (origin){source, r->signs[source - HX_T], r->is_momentum ? power : 0};
}

void hx_convert(arb_mat_t out, const arb_mat_t map, hx_convention convention, const fmpq_t gamma,
                slong prec)
{
    const rule *r = rules + convention;
    arb_ptr betas = _arb_vec_init(3); /* by their power, from 1 */
    fmpq_t square;
    fmpq_init(square);
    fmpq_pow_si(square, gamma, -2);
    fmpq_sub_si(square, square, 1);
    fmpq_neg(square, square);
    arb_set_fmpq(betas + 2, square, prec);
    arb_sqrt(betas + 1, betas + 2, prec);
    for (slong i = 0; i < arb_mat_nrows(map); i++) {
        const origin row = origin_of(r, i % HX_COORDINATES);
        for (slong j = 0; j < HX_COORDINATES; j++) {
            const origin column = origin_of(r, j);
            const int power = row.power - column.power;
            arb_ptr entry = arb_mat_entry(out, i, j);
            arb_set(entry, arb_mat_entry(map, i - i % HX_COORDINATES + row.source, column.source));
            if (row.sign != column.sign)
                arb_neg(entry, entry);
            if (power > 0)
                arb_mul(entry, entry, betas + power, prec);
            else if (power < 0)
                arb_div(entry, entry, betas - power, prec);
        }
    }
    _arb_vec_clear(betas, 3);
    fmpq_clear(square);
}
