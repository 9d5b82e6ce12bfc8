#include "beam/element.h"

const char *const hx_parameter_names[HX_PARAMETERS + 1] = {
    "L",    "ANGLE", "K0L",  "K0SL", "K1L",  "K1SL", "KSI",  "TILT", "E1",   "E2",   "H1",
    "FINT", "FINTX", "HGAP", "LRAD", "VOLT", "LAG",  "FREQ", "A11",  "A12",  "A13",  "A14",
    "A15",  "A16",   "A22",  "A23",  "A24",  "A25",  "A26",  "A33",  "A34",  "A35",  "A36",
    "A44",  "A45",   "A46",  "A55",  "A56",  "A66",  "RM11", "RM12", "RM13", "RM14", "RM15",
    "RM16", "RM21",  "RM22", "RM23", "RM24", "RM25", "RM26", "RM31", "RM32", "RM33", "RM34",
    "RM35", "RM36",  "RM41", "RM42", "RM43", "RM44", "RM45", "RM46", "RM51", "RM52", "RM53",
    "RM54", "RM55",  "RM56", "RM61", "RM62", "RM63", "RM64", "RM65", "RM66", NULL};

const hx_keyword hx_keywords[] = {
    {"DRIFT", HX_DRIFT},           {"MARKER", HX_DRIFT},      {"MONITOR", HX_DRIFT},
    {"HMONITOR", HX_DRIFT},        {"VMONITOR", HX_DRIFT},    {"IMONITOR", HX_DRIFT},
    {"INSTRUMENT", HX_DRIFT},      {"PLACEHOLDER", HX_DRIFT}, {"COLLIMATOR", HX_DRIFT},
    {"ECOLLIMATOR", HX_DRIFT},     {"RCOLLIMATOR", HX_DRIFT}, {"KICKER", HX_DRIFT},
    {"HKICKER", HX_DRIFT},         {"VKICKER", HX_DRIFT},     {"TKICKER", HX_DRIFT},
    {"SEXTUPOLE", HX_DRIFT},       {"OCTUPOLE", HX_DRIFT},    {"ELSEPARATOR", HX_DRIFT},
    {"SLMONITOR", HX_DRIFT},       {"BLMONITOR", HX_DRIFT},   {"TWCAVITY", HX_DRIFT},
    {"QUADRUPOLE", HX_QUADRUPOLE}, {"SBEND", HX_BEND},        {"RBEND", HX_BEND},
    {"DIPEDGE", HX_EDGE},          {"SOLENOID", HX_SOLENOID}, {"SROTATION", HX_ROTATION},
    {"MULTIPOLE", HX_MULTIPOLE},   {"RFCAVITY", HX_CAVITY},   {"HAMILTONIAN", HX_OWN_HAMILTONIAN},
    {"MATRIX", HX_OWN_MATRIX},     {NULL, HX_DRIFT}};

#define USES(parameter) (1U << HX_##parameter)

/* Those below HX_A11. */
static const unsigned parameters_of[HX_ELEMENT_KINDS] = {
    [HX_DRIFT] = USES(L),
    [HX_QUADRUPOLE] = USES(L) | USES(K1L) | USES(K1SL) | USES(TILT),
    [HX_BEND] = USES(L) | USES(ANGLE) | USES(K1L) | USES(TILT) | USES(E1) | USES(E2) | USES(FINT) |
                USES(FINTX) | USES(HGAP),
    [HX_EDGE] = USES(H1) | USES(E1) | USES(FINT) | USES(HGAP) | USES(TILT),
    [HX_SOLENOID] = USES(L) | USES(KSI),
    [HX_ROTATION] = USES(ANGLE),
    [HX_MULTIPOLE] = USES(K0L) | USES(K0SL) | USES(K1L) | USES(K1SL) | USES(TILT) | USES(LRAD),
    [HX_CAVITY] = USES(L) | USES(VOLT) | USES(LAG) | USES(FREQ),
    [HX_OWN_HAMILTONIAN] = USES(L),
    [HX_OWN_MATRIX] = USES(L),
};

bool hx_kind_uses(hx_element_kind kind, hx_parameter parameter)
{
    if (parameter >= HX_A11)
        return kind == (parameter < HX_RM11 ? HX_OWN_HAMILTONIAN : HX_OWN_MATRIX);
    return (parameters_of[kind] >> parameter & 1) != 0;
}

int hx_kind_span(hx_element_kind kind)
{
    if (kind == HX_OWN_MATRIX)
        return HX_PARAMETERS;
    return kind == HX_OWN_HAMILTONIAN ? HX_RM11 : HX_A11;
}

int hx_parameter_default(hx_parameter parameter)
{
    return parameter >= HX_RM11 && (parameter - HX_RM11) % (HX_COORDINATES + 1) == 0;
}

/* The name ends with them. */
void hx_parameter_place(slong place[2], hx_parameter parameter)
{
    const char *digits = hx_parameter_names[parameter] + (parameter < HX_RM11 ? 1 : 2);
    place[0] = digits[0] - '1';
    place[1] = digits[1] - '1';
}

void hx_element_init(hx_element *element, hx_element_kind kind)
{
    *element = (hx_element){.kind = kind, .of = _fmpq_vec_init(hx_kind_span(kind))};
}

void hx_element_clear(hx_element *element)
{
    _fmpq_vec_clear(element->of, hx_kind_span(element->kind));
}

bool hx_is_active(const hx_element *element, hx_parameter parameter)
{
    const fmpq *x = element->of + parameter;
    const bool is_default = hx_parameter_default(parameter) ? fmpq_is_one(x) : fmpq_is_zero(x);
    return !is_default || hx_is_varied(element, parameter);
}

/* What is wrong with an element of no length, or NULL. */
static const char *objection_if_thin(const hx_element *e)
{
    if (e->kind == HX_SOLENOID && hx_is_active(e, HX_KSI))
        return "a thin solenoid needs parameters that the table lacks; use a thick one";
    if (e->kind == HX_BEND && (hx_is_active(e, HX_ANGLE) || hx_is_active(e, HX_K1L)))
        return "a bend with L = 0 has no finite curvature; a thin one is a MULTIPOLE with K0L";
    if (e->kind == HX_QUADRUPOLE && (hx_is_active(e, HX_K1L) || hx_is_active(e, HX_K1SL)))
        return "a quadrupole with L = 0 has no finite gradient; a thin one is a MULTIPOLE";
    if (e->kind == HX_OWN_HAMILTONIAN && hx_is_varied(e, HX_L))
        return "a thin HAMILTONIAN has no derivative by L; choose other elements with --of";
    return NULL;
}

const char *hx_element_objection(const hx_element *element, const hx_particle *particle)
{
    const hx_element *e = element;
    const bool is_thin = fmpq_is_zero(e->of + HX_L);
    if (!is_thin && !hx_kind_uses(e->kind, HX_L))
        return "this kind of element is thin, but its L is not 0; give the length to a DRIFT";
    if (e->kind == HX_BEND && hx_is_active(e, HX_K1SL))
        return "a bend with K1SL is not in the model, and MAD-X ignores that strength";
    if (e->kind == HX_MULTIPOLE && hx_is_active(e, HX_ANGLE) &&
        !fmpq_equal(e->of + HX_ANGLE, e->of + HX_K0L))
        return "the ANGLE of a multipole must be 0 or equal K0L, or the design orbit is not its "
               "own";
    if (hx_is_varied(e, HX_LRAD) && fmpq_is_zero(e->of + HX_LRAD) &&
        (hx_is_active(e, HX_K0L) || hx_is_active(e, HX_K0SL)))
        return "a thin dipole has no derivative by LRAD at 0; choose other elements with --of";
    if (e->kind == HX_CAVITY && hx_is_active(e, HX_VOLT) && fmpq_sgn(particle->pc) <= 0)
        return "a powered cavity needs the momentum in GeV; give PC in the header, or --pc";
    return is_thin ? objection_if_thin(e) : NULL;
}

bool hx_element_has_timing(const hx_element *element)
{
    for (int p = HX_A11; p < hx_kind_span(element->kind); p++) {
        slong place[2];
        hx_parameter_place(place, (hx_parameter)p);
        const slong telling_row = p < HX_RM11 ? HX_T : HX_PT;
        if ((place[0] == telling_row || place[1] == HX_T) && hx_is_active(element, (hx_parameter)p))
            return true;
    }
    return hx_is_active(element, HX_VOLT);
}
