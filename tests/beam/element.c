/* The model against the closed forms of the textbooks.  MPFR evaluates those far beyond the bits
 * that are compared, and each entry must equal the rounded one. */
#include "beam/lattices.h"

SUITE(beam_element);

#define COMPARED_BITS 500

/* Below 2^-this, a closed form has cancelled to 0 but for its rounding errors. */
#define NOISE_BITS (REFERENCE_BITS - 100)

typedef mpfr_srcptr value;

/* A 0 that lasts to the end of the test, which has a process of its own. */
static mpfr_ptr fresh(void)
{
    static struct {
        mpfr_t x;
        mp_limb_t limbs[REFERENCE_BITS / GMP_NUMB_BITS + 1];
    } pool[4096];
    static slong used;
    cr_assert_lt(used, COUNT(pool));
    mpfr_ptr x = pool[used].x;
    (mpfr_custom_init_set)(x, MPFR_ZERO_KIND, 0, REFERENCE_BITS, pool[used].limbs);
    used++;
    return x;
}

static value decimal(const char *text)
{
    mpfr_ptr x = fresh();
    cr_assert_eq(mpfr_set_str(x, text, 10, MPFR_RNDN), 0);
    return x;
}

static value apply(int (*function)(mpfr_ptr, value, mpfr_rnd_t), value a)
{
    mpfr_ptr x = fresh();
    function(x, a, MPFR_RNDN);
    return x;
}

static value combine(int (*function)(mpfr_ptr, value, value, mpfr_rnd_t), value a, value b)
{
    mpfr_ptr x = fresh();
    function(x, a, b, MPFR_RNDN);
    return x;
}

#define N(x) decimal(#x)
#define NEG(x) apply(mpfr_neg, x)
#define SQR(x) apply(mpfr_sqr, x)
#define SIN(x) apply(mpfr_sin, x)
#define COS(x) apply(mpfr_cos, x)
#define TAN(x) apply(mpfr_tan, x)
#define ADD(a, b) combine(mpfr_add, a, b)
#define SUB(a, b) combine(mpfr_sub, a, b)
#define MUL(a, b) combine(mpfr_mul, a, b)
#define DIV(a, b) combine(mpfr_div, a, b)

#define PI apply(mpfr_acos, N(-1))
#define BETA N(0.6)
#define BETA_GAMMA_SQUARED N(0.5625)

typedef struct {
    value r[HX_MAP_ENTRIES];
} map;

static map drift(value length)
{
    value zero = N(0), one = N(1);
    map m;
    for (int i = 1; i <= HX_COORDINATES; i++)
        for (int j = 1; j <= HX_COORDINATES; j++)
            m.r[R(i, j)] = i == j ? one : zero;
    m.r[R(1, 2)] = length;
    m.r[R(3, 4)] = length;
    m.r[R(5, 6)] = DIV(length, BETA_GAMMA_SQUARED);
    return m;
}

static map followed_by(map first, map second)
{
    map m;
    for (int i = 1; i <= HX_COORDINATES; i++) {
        for (int j = 1; j <= HX_COORDINATES; j++) {
            mpfr_ptr sum = fresh();
            for (int k = 1; k <= HX_COORDINATES; k++)
                mpfr_fma(sum, second.r[R(i, k)], first.r[R(k, j)], sum, MPFR_RNDN);
            m.r[R(i, j)] = sum;
        }
    }
    return m;
}

/* The plane whose first coordinate is i, for a strength k other than 0. */
static void set_plane(map *m, int i, value k, value length)
{
    const bool focuses = !mpfr_signbit(k);
    value root = apply(mpfr_sqrt, apply(mpfr_abs, k)), phase = MUL(root, length);
    value c = apply(focuses ? mpfr_cos : mpfr_cosh, phase);
    value s = DIV(apply(focuses ? mpfr_sin : mpfr_sinh, phase), root);
    m->r[R(i, i)] = c;
    m->r[R(i, i + 1)] = s;
    m->r[R(i + 1, i)] = NEG(MUL(k, s));
    m->r[R(i + 1, i + 1)] = c;
}

static map magnet(value length, value h, value k1)
{
    value k = ADD(SQR(h), k1), d = DIV(h, BETA);
    map m = drift(length);
    set_plane(&m, 1, k, length);
    if (!mpfr_zero_p(k1))
        set_plane(&m, 3, NEG(k1), length);
    m.r[R(1, 6)] = DIV(MUL(d, SUB(N(1), m.r[R(1, 1)])), k);
    m.r[R(2, 6)] = MUL(d, m.r[R(1, 2)]);
    m.r[R(5, 1)] = NEG(m.r[R(2, 6)]);
    m.r[R(5, 2)] = NEG(m.r[R(1, 6)]);
    m.r[R(5, 6)] = SUB(m.r[R(5, 6)], DIV(MUL(SQR(d), SUB(length, m.r[R(1, 2)])), k));
    return m;
}

static map edge(value h, value e, value gap_times_fint)
{
    value scale = MUL(MUL(N(2), h), gap_times_fint);
    value psi = DIV(MUL(scale, ADD(N(1), SQR(SIN(e)))), COS(e));
    map m = drift(N(0));
    m.r[R(2, 1)] = MUL(h, TAN(e));
    m.r[R(4, 3)] = NEG(MUL(h, TAN(SUB(e, psi))));
    return m;
}

static map roll(value angle)
{
    map m = drift(N(0));
    for (int i = 1; i <= 2; i++) {
        m.r[R(i, i)] = COS(angle);
        m.r[R(i, i + 2)] = SIN(angle);
        m.r[R(i + 2, i)] = NEG(SIN(angle));
        m.r[R(i + 2, i + 2)] = COS(angle);
    }
    return m;
}

static map tilted(map m, value angle)
{
    return followed_by(followed_by(roll(angle), m), roll(NEG(angle)));
}

/* The first entry that is not the expected one, correctly rounded; or -1. */
static int first_difference(const char *csv, map expected)
{
    mpfr_t values[HX_MAP_ENTRIES], rounded;
    mpfr_init2(rounded, COMPARED_BITS);
    for (int k = 0; k < HX_MAP_ENTRIES; k++)
        mpfr_init2(values[k], COMPARED_BITS);
    hamexp_lattice *lattice = test_lattice(csv);
    cr_assert_eq(hamexp_line_fr(values, lattice, HAMEXP_END, MPFR_RNDN, NULL), HAMEXP_OK);
    int first = -1;
    for (int k = 0; k < HX_MAP_ENTRIES; k++) {
        mpfr_set(rounded, expected.r[k], MPFR_RNDN);
        if (mpfr_regular_p(rounded) && mpfr_get_exp(rounded) < -NOISE_BITS)
            mpfr_set_zero(rounded, 1);
        if (first < 0 && !mpfr_equal_p(values[k], rounded))
            first = k;
        mpfr_clear(values[k]);
    }
    mpfr_clear(rounded);
    hamexp_lattice_free(lattice);
    return first;
}

static void expect_map(const char *csv, map expected)
{
    const int k = first_difference(csv, expected);
    cr_expect_eq(k, -1, "%s: R%d%d differs", csv, k / 6 + 1, k % 6 + 1);
}

Test(beam_element, drifts_and_quadrupoles)
{
    const map quadrupole = magnet(N(0.5), N(0), N(1.2));
    expect_map("KEYWORD,L\nDRIFT,1.7", drift(N(1.7)));
    expect_map("KEYWORD,L\nSEXTUPOLE,-0.3", drift(N(-0.3)));
    expect_map("KEYWORD,L,K1L\nQUADRUPOLE,0.5,0.6", quadrupole);
    expect_map("KEYWORD,L,K1L\nQUADRUPOLE,2,-8", magnet(N(2), N(0), N(-4)));
    expect_map("KEYWORD,L,K1L,TILT\nQUADRUPOLE,0.5,0.6,0.3", tilted(quadrupole, N(0.3)));
}

Test(beam_element, a_strength_that_is_off_in_the_last_bits_shows)
{
    const map off = magnet(N(0.5), N(0), ADD(N(1.2), N(1e-149)));
    cr_expect_eq(first_difference("KEYWORD,L,K1L\nQUADRUPOLE,0.5,0.6", off), R(1, 1));
}

Test(beam_element, a_skew_quadrupole_is_tilted_by_45_degrees)
{
    expect_map("KEYWORD,L,K1L,K1SL\nQUADRUPOLE,0.5,0,0.6",
               tilted(magnet(N(0.5), N(0), N(1.2)), DIV(PI, N(-4))));
}

Test(beam_element, sector_and_combined_bends)
{
    expect_map("KEYWORD,L,ANGLE\nSBEND,2,0.8", magnet(N(2), N(0.4), N(0)));
    expect_map("KEYWORD,L,ANGLE\nSBEND,1,3.141592653589793",
               magnet(N(1), N(3.141592653589793), N(0)));
    expect_map("KEYWORD,L,ANGLE,K1L\nSBEND,2,0.8,0.6", magnet(N(2), N(0.4), N(0.3)));
    expect_map("KEYWORD,L,ANGLE,K1L\nSBEND,2,-0.8,-1", magnet(N(2), N(-0.4), N(-0.5)));
}

Test(beam_element, a_bend_without_horizontal_focusing)
{
    value d = DIV(N(0.5), BETA);
    map m = drift(N(2));
    set_plane(&m, 3, N(0.25), N(2));
    m.r[R(1, 6)] = MUL(N(2), d);
    m.r[R(2, 6)] = MUL(N(2), d);
    m.r[R(5, 1)] = MUL(N(-2), d);
    m.r[R(5, 2)] = MUL(N(-2), d);
    m.r[R(5, 6)] = SUB(m.r[R(5, 6)], MUL(SQR(d), DIV(N(8), N(6))));
    expect_map("KEYWORD,L,ANGLE,K1L\nSBEND,2,1,-0.5", m);
}

Test(beam_element, edges)
{
    value h = N(0.4);
    const map entered = followed_by(edge(h, N(0.1), N(0.02)), magnet(N(2), h, N(0)));
    expect_map("KEYWORD,L,ANGLE,E1,E2,FINT,FINTX,HGAP,TILT\nSBEND,2,0.8,0.1,0.3,0.5,0.25,0.04,1",
               tilted(followed_by(entered, edge(h, N(0.3), N(0.01))), N(1)));
    expect_map("KEYWORD,L,H1,E1,FINT,HGAP\nDIPEDGE,0,0.4,-0.2,0.5,0.04", edge(h, N(-0.2), N(0.02)));
}

Test(beam_element, a_solenoid_focuses_and_rolls)
{
    map m = drift(N(2));
    set_plane(&m, 1, N(0.09), N(2));
    set_plane(&m, 3, N(0.09), N(2));
    expect_map("KEYWORD,L,KSI\nSOLENOID,2,1.2", followed_by(m, roll(N(0.6))));
    expect_map("KEYWORD,L,ANGLE\nSROTATION,0,-7", roll(N(-7)));
}

Test(beam_element, a_cavity)
{
    value turn = MUL(N(2), PI), gain = DIV(N(30e-3), N(2));
    value wave_number = DIV(MUL(turn, N(500e6)), N(299792458));
    map kick = drift(N(0));
    kick.r[R(6, 5)] = NEG(MUL(MUL(gain, wave_number), COS(MUL(turn, N(0.4)))));
    expect_map("KEYWORD,L,VOLT,LAG,FREQ\nRFCAVITY,1.2,30,0.4,500",
               followed_by(followed_by(drift(N(0.6)), kick), drift(N(0.6))));
}

Test(beam_element, a_thin_multipole)
{
    map m = drift(N(0));
    m.r[R(2, 1)] = SUB(N(-0.3), DIV(SQR(N(0.1)), N(0.5)));
    m.r[R(4, 3)] = SUB(N(0.3), DIV(SQR(N(0.2)), N(0.5)));
    m.r[R(2, 3)] = N(0.4);
    m.r[R(4, 1)] = N(0.4);
    m.r[R(2, 6)] = DIV(N(0.1), BETA);
    m.r[R(5, 1)] = DIV(N(-0.1), BETA);
    m.r[R(4, 6)] = DIV(N(-0.2), BETA);
    m.r[R(5, 3)] = DIV(N(0.2), BETA);
    expect_map("KEYWORD,L,K0L,K0SL,K1L,K1SL,LRAD\nMULTIPOLE,0,0.1,0.2,0.3,0.4,0.5", m);
}

Test(beam_element, every_kind_is_symplectic)
{
    hamexp_lattice *lattice = test_lattice(TEST_MIXED_LINE);
    arb_mat_t m, inverse;
    hx_map_init(m, false);
    hx_map_init(inverse, false);
    for (slong row = 0; row < lattice->row_count; row++) {
        hx_element_matrix(m, hx_lattice_element(lattice, row), &lattice->particle, false,
                          TEST_BITS + 20);
        hx_symplectic_inverse(inverse, m);
        arb_mat_mul(m, inverse, m, TEST_BITS + 20);
        for (slong k = 0; k < HX_MAP_ENTRIES; k++) {
            cr_expect(arb_contains_si(hx_map_entry(m, k), k / 6 == k % 6), "%ld, %ld", row, k);
            cr_expect_lt(mag_cmp_2exp_si(arb_radref(hx_map_entry(m, k)), -TEST_BITS), 0);
        }
    }
    arb_mat_clear(m);
    arb_mat_clear(inverse);
    hamexp_lattice_free(lattice);
}
