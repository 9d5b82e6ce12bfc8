/* The transfer matrix of each kind of element.  Its formula is in jets, and so gives the derivative
 * too. */
#include "beam/element.h"
#include "beam/flow.h"
#include "beam/jet.h"

#define SPEED_OF_LIGHT 299792458 /* m/s */

/* A Hamiltonian is written below as a formula, whose values live as long as this does. */
typedef struct {
    const hx_element *element;
    const hx_particle *particle;
    bool by_path;
    slong prec;

    arb_mat_t hessian;      /* of the terms since the last flow */
    arb_mat_struct *result; /* the product of the flows so far */
    bool has_flowed;

    /* No element needs half as many. */
    hx_jet values[160];
    slong used;
} workshop;

typedef const hx_jet *value;

static hx_jet *fresh(workshop *w)
{
    hx_jet *x = w->values + w->used++;
    hx_jet_init(x);
    return x;
}

static hx_jet *exactly(workshop *w, const fmpq_t x)
{
    hx_jet *y = fresh(w);
    arb_set_fmpq(y->value, x, w->prec);
    return y;
}

static value number(workshop *w, slong n)
{
    hx_jet *y = fresh(w);
    arb_set_si(y->value, n);
    return y;
}

static value pi(workshop *w)
{
    hx_jet *y = fresh(w);
    arb_const_pi(y->value, w->prec);
    return y;
}

static value column(workshop *w, hx_parameter parameter)
{
    hx_jet *y = exactly(w, w->element->of + parameter);
    arb_set_si(y->slope, hx_is_varied(w->element, parameter));
    return y;
}

static value negative(workshop *w, value x)
{
    hx_jet *y = fresh(w);
    arb_neg(y->value, x->value);
    arb_neg(y->slope, x->slope);
    return y;
}

static value sum(workshop *w, value a, value b)
{
    hx_jet *y = fresh(w);
    arb_add(y->value, a->value, b->value, w->prec);
    arb_add(y->slope, a->slope, b->slope, w->prec);
    return y;
}

static value times(workshop *w, value a, value b)
{
    hx_jet *y = fresh(w);
    hx_jet_addmul(y, a, b, w->prec);
    return y;
}

static value quotient(workshop *w, value a, value b)
{
    hx_jet *y = fresh(w);
    arb_div(y->value, a->value, b->value, w->prec);
    if (arb_is_zero(a->slope) && arb_is_zero(b->slope))
        return y;
    arb_set(y->slope, a->slope);
    arb_submul(y->slope, y->value, b->slope, w->prec);
    arb_div(y->slope, y->slope, b->value, w->prec);
    return y;
}

typedef void ball_function(arb_t, const arb_t, slong);

static value apply(workshop *w, ball_function *function, ball_function *derivative, value x)
{
    hx_jet *y = fresh(w);
    function(y->value, x->value, w->prec);
    if (!arb_is_zero(x->slope)) {
        derivative(y->slope, x->value, w->prec);
        arb_mul(y->slope, y->slope, x->slope, w->prec);
    }
    return y;
}

static void slope_of_cos(arb_t y, const arb_t x, slong prec)
{
    arb_sin(y, x, prec);
    arb_neg(y, y);
}

static void slope_of_tan(arb_t y, const arb_t x, slong prec)
{
    arb_sec(y, x, prec);
    arb_sqr(y, y, prec);
}

static void slope_of_cos_pi(arb_t y, const arb_t x, slong prec)
{
    arb_t sine;
    arb_init(sine);
    arb_sin_pi(sine, x, prec);
    arb_const_pi(y, prec);
    arb_mul(y, y, sine, prec);
    arb_neg(y, y);
    arb_clear(sine);
}

static value square(workshop *w, value x)
{
    return times(w, x, x);
}

#define NEG(x) negative(w, x)
#define SQR(x) square(w, x)
#define SIN(x) apply(w, arb_sin, arb_cos, x)
#define COS(x) apply(w, arb_cos, slope_of_cos, x)
#define TAN(x) apply(w, arb_tan, slope_of_tan, x)
#define COS_PI(x) apply(w, arb_cos_pi, slope_of_cos_pi, x)
#define ADD(a, b) sum(w, a, b)
#define SUB(a, b) sum(w, a, NEG(b))
#define MUL(a, b) times(w, a, b)
#define DIV(a, b) quotient(w, a, b)

/* A strength over the length.  An element of no length has no strength. */
static value per_metre(workshop *w, hx_parameter parameter)
{
    if (!hx_is_active(w->element, parameter))
        return number(w, 0);
    return DIV(column(w, parameter), column(w, HX_L));
}

/* gamma^2 - 1, without cancellation. */
static hx_jet *beta_gamma_squared(workshop *w)
{
    fmpq_t x;
    fmpq_init(x);
    fmpq_mul(x, w->particle->gamma, w->particle->gamma);
    fmpq_sub_si(x, x, 1);
    hx_jet *result = exactly(w, x);
    fmpq_clear(x);
    return result;
}

static value beta(workshop *w)
{
    hx_jet *beta_gamma = beta_gamma_squared(w);
    arb_sqrt(beta_gamma->value, beta_gamma->value, w->prec);
    return DIV(beta_gamma, exactly(w, w->particle->gamma));
}

static void add_entry(workshop *w, arb_mat_t map, value c, slong i, slong j)
{
    arb_ptr entry = arb_mat_entry(map, i, j);
    arb_add(entry, entry, c->value, w->prec);
    if (arb_is_zero(c->slope))
        return;
    entry = arb_mat_entry(map, HX_COORDINATES + i, j);
    arb_add(entry, entry, c->slope, w->prec);
}

/* H += c z^2 / 2. */
static void half_square(workshop *w, value c, slong z)
{
    add_entry(w, w->hessian, c, z, z);
}

/* H += c a b, for two different coordinates. */
static void product(workshop *w, value c, slong a, slong b)
{
    add_entry(w, w->hessian, c, a, b);
    add_entry(w, w->hessian, c, b, a);
}

/* Follows the matrix so far by the flow of H, which starts again from 0. */
static void kick(workshop *w)
{
    if (arb_mat_is_zero(w->hessian))
        return;
    if (w->has_flowed) {
        arb_mat_t step;
        hx_map_init(step, hx_map_has_slope(w->result));
        hx_flow(step, w->hessian, w->prec);
        hx_map_mul(w->hessian, step, w->result, w->prec);
        arb_mat_swap(w->result, w->hessian);
        arb_mat_clear(step);
    } else {
        hx_flow(w->result, w->hessian, w->prec);
    }
    w->has_flowed = true;
    arb_mat_zero(w->hessian);
}

/* H *= length. */
static void stretch(workshop *w, value length)
{
    for (slong k = hx_map_size(w->hessian) - 1; k >= 0; k--) {
        arb_ptr entry = hx_map_entry(w->hessian, k);
        if (arb_is_zero(entry))
            continue;
        if (k < HX_MAP_ENTRIES && !arb_is_zero(length->slope)) /* whose own turn is past */
            arb_addmul(hx_map_result(w->hessian, k), entry, length->slope, w->prec);
        arb_mul(entry, entry, length->value, w->prec);
    }
}

/* As `kick`, for H0 + H over a length. */
static void travel(workshop *w, value length)
{
    half_square(w, number(w, 1), HX_PX);
    half_square(w, number(w, 1), HX_PY);
    if (!w->by_path)
        half_square(w, DIV(number(w, 1), beta_gamma_squared(w)), HX_PT);
    stretch(w, length);
    kick(w);
}

/* H += c (y px - x py). */
static void twist(workshop *w, value c)
{
    product(w, c, HX_Y, HX_PX);
    product(w, NEG(c), HX_X, HX_PY);
}

static void rotate(workshop *w, value angle)
{
    twist(w, angle);
    kick(w);
}

/* H += k (x^2 - y^2) / 2 - skew x y. */
static void focus(workshop *w, value k, value skew)
{
    half_square(w, k, HX_X);
    half_square(w, NEG(k), HX_Y);
    product(w, NEG(skew), HX_X, HX_Y);
}

static void edge(workshop *w, value h, value e, value fint)
{
    value gap = MUL(MUL(number(w, 2), h), MUL(column(w, HX_HGAP), fint));
    value psi = DIV(MUL(gap, ADD(number(w, 1), SQR(SIN(e)))), COS(e));
    half_square(w, NEG(MUL(h, TAN(e))), HX_X);
    half_square(w, MUL(h, TAN(SUB(e, psi))), HX_Y);
    kick(w);
}

static void drift(workshop *w)
{
    travel(w, column(w, HX_L));
}

static void quadrupole(workshop *w)
{
    rotate(w, column(w, HX_TILT));
    focus(w, per_metre(w, HX_K1L), per_metre(w, HX_K1SL));
    travel(w, column(w, HX_L));
    rotate(w, NEG(column(w, HX_TILT)));
}

static void bend(workshop *w)
{
    value h = per_metre(w, HX_ANGLE), k1 = per_metre(w, HX_K1L);
    rotate(w, column(w, HX_TILT));
    edge(w, h, column(w, HX_E1), column(w, HX_FINT));
    half_square(w, ADD(SQR(h), k1), HX_X);
    half_square(w, NEG(k1), HX_Y);
    product(w, NEG(DIV(h, beta(w))), HX_X, HX_PT);
    travel(w, column(w, HX_L));
    edge(w, h, column(w, HX_E2), column(w, HX_FINTX));
    rotate(w, NEG(column(w, HX_TILT)));
}

static void dipole_edge(workshop *w)
{
    rotate(w, column(w, HX_TILT));
    edge(w, column(w, HX_H1), column(w, HX_E1), column(w, HX_FINT));
    rotate(w, NEG(column(w, HX_TILT)));
}

static void solenoid(workshop *w)
{
    value k = DIV(per_metre(w, HX_KSI), number(w, 2));
    twist(w, k);
    half_square(w, SQR(k), HX_X);
    half_square(w, SQR(k), HX_Y);
    travel(w, column(w, HX_L));
}

static void rotation(workshop *w)
{
    rotate(w, column(w, HX_ANGLE));
}

static void multipole(workshop *w)
{
    value tilt = column(w, HX_TILT), k0 = column(w, HX_K0L), k0s = column(w, HX_K0SL);
    rotate(w, tilt);
    focus(w, column(w, HX_K1L), column(w, HX_K1SL));
    kick(w);
    rotate(w, NEG(tilt));

    value n = ADD(MUL(k0, COS(tilt)), MUL(k0s, SIN(tilt)));
    value s = SUB(MUL(k0s, COS(tilt)), MUL(k0, SIN(tilt)));
    product(w, NEG(DIV(n, beta(w))), HX_X, HX_PT);
    product(w, DIV(s, beta(w)), HX_Y, HX_PT);
    if (fmpq_sgn(w->element->of + HX_LRAD) > 0) {
        half_square(w, DIV(SQR(n), column(w, HX_LRAD)), HX_X);
        half_square(w, DIV(SQR(s), column(w, HX_LRAD)), HX_Y);
    }
    kick(w);
}

static void cavity(workshop *w)
{
    value two = number(w, 2), half = DIV(column(w, HX_L), two);
    travel(w, half);
    if (hx_is_active(w->element, HX_VOLT)) {
        /* VOLT is in MV and PC in GeV; FREQ is in MHz, and LAG in turns. */
        value gain = DIV(DIV(column(w, HX_VOLT), number(w, 1000)), exactly(w, w->particle->pc));
        value waves = DIV(MUL(column(w, HX_FREQ), number(w, 1000000)), number(w, SPEED_OF_LIGHT));
        value phase = COS_PI(MUL(two, column(w, HX_LAG)));
        half_square(w, MUL(MUL(gain, MUL(MUL(two, pi(w)), waves)), phase), HX_T);
        kick(w);
    }
    travel(w, half);
}

/* The user's own elements have the effect of the speed in them. */
static void leave_out_speed(workshop *w)
{
    if (w->by_path)
        half_square(w, NEG(DIV(column(w, HX_L), beta_gamma_squared(w))), HX_PT);
    kick(w);
}

static void own_hamiltonian(workshop *w)
{
    for (hx_parameter p = HX_A11; p < HX_RM11; p++) {
        slong place[2];
        hx_parameter_place(place, p);
        if (place[0] == place[1])
            half_square(w, column(w, p), place[0]);
        else
            product(w, column(w, p), place[0], place[1]);
    }
    if (!fmpq_is_zero(w->element->of + HX_L))
        stretch(w, column(w, HX_L));
    kick(w);
    leave_out_speed(w);
}

static void own_matrix(workshop *w)
{
    arb_mat_zero(w->result);
    for (hx_parameter p = HX_RM11; p < HX_PARAMETERS; p++) {
        slong place[2];
        hx_parameter_place(place, p);
        add_entry(w, w->result, column(w, p), place[0], place[1]);
    }
    w->has_flowed = true;
    leave_out_speed(w);
}

void hx_element_matrix(arb_mat_t out, const hx_element *element, const hx_particle *particle,
                       bool by_path, slong prec)
{
    static void (*const formulas[HX_ELEMENT_KINDS])(workshop *
                                                    w) = {[HX_DRIFT] = drift,
                                                          [HX_QUADRUPOLE] = quadrupole,
                                                          [HX_BEND] = bend,
                                                          [HX_EDGE] = dipole_edge,
                                                          [HX_SOLENOID] = solenoid,
                                                          [HX_ROTATION] = rotation,
                                                          [HX_MULTIPOLE] = multipole,
                                                          [HX_CAVITY] = cavity,
                                                          [HX_OWN_HAMILTONIAN] = own_hamiltonian,
                                                          [HX_OWN_MATRIX] = own_matrix};
    workshop w = {
        .element = element, .particle = particle, .by_path = by_path, .prec = prec, .result = out};
    hx_map_init(w.hessian, hx_map_has_slope(out));
    arb_mat_one(out);
    formulas[element->kind](&w);
    for (slong k = 0; k < w.used; k++)
        hx_jet_clear(w.values + k);
    arb_mat_clear(w.hessian);
}
