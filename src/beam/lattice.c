#include "beam/lattice.h"

#include "core/ieee.h"

const hx_keyword hx_keywords[] = {{"DRIFT", HX_DRIFT},        {"MARKER", HX_DRIFT},
                                  {"MONITOR", HX_DRIFT},      {"HMONITOR", HX_DRIFT},
                                  {"VMONITOR", HX_DRIFT},     {"IMONITOR", HX_DRIFT},
                                  {"INSTRUMENT", HX_DRIFT},   {"PLACEHOLDER", HX_DRIFT},
                                  {"COLLIMATOR", HX_DRIFT},   {"ECOLLIMATOR", HX_DRIFT},
                                  {"RCOLLIMATOR", HX_DRIFT},  {"KICKER", HX_DRIFT},
                                  {"HKICKER", HX_DRIFT},      {"VKICKER", HX_DRIFT},
                                  {"TKICKER", HX_DRIFT},      {"SEXTUPOLE", HX_DRIFT},
                                  {"OCTUPOLE", HX_DRIFT},     {"QUADRUPOLE", HX_QUADRUPOLE},
                                  {"SBEND", HX_BEND},         {"RBEND", HX_BEND},
                                  {"DIPEDGE", HX_EDGE},       {"SOLENOID", HX_SOLENOID},
                                  {"SROTATION", HX_ROTATION}, {"MULTIPOLE", HX_MULTIPOLE},
                                  {"RFCAVITY", HX_CAVITY},    {NULL, HX_DRIFT}};

hamexp_lattice *hx_lattice_new(const char *source)
{
    hamexp_lattice *lattice = hx_array(1, sizeof *lattice);
    lattice->source = hx_string_copy(source);
    lattice->all_doubles = true;
    lattice->self = lattice;
    atomic_init(&lattice->owners, 1);
    fmpq_init(lattice->particle.gamma);
    fmpq_init(lattice->particle.pc);
    return lattice;
}

hamexp_lattice *hx_lattice_share(const hamexp_lattice *lattice)
{
    atomic_fetch_add(&lattice->self->owners, 1);
    return lattice->self;
}

void hamexp_lattice_free(hamexp_lattice *lattice)
{
    if (!lattice || atomic_fetch_sub(&lattice->owners, 1) > 1)
        return;
    for (slong k = 0; k < lattice->row_count; k++) {
        hamexp_free_string(lattice->rows[k].name);
        fmpq_clear(lattice->rows[k].s);
    }
    for (slong k = 0; k < lattice->design_count; k++)
        hx_element_clear(&lattice->designs[k].element);
    fmpq_clear(lattice->particle.gamma);
    fmpq_clear(lattice->particle.pc);
    hamexp_free_string(lattice->source);
    hamexp_free_string(lattice->claims.obstacle);
    flint_free(lattice->claims.values);
    flint_free(lattice->rows);
    flint_free(lattice->designs);
    flint_free(lattice->buckets);
    flint_free(lattice);
}

static slong *bucket_of(const hamexp_lattice *lattice, const hx_element *element)
{
    /* The largest prime below 2^61, and 2^64 over the golden ratio, which spreads the bits. */
    const ulong prime = (UWORD(1) << 61) - 1, spread = UWORD(0x9e3779b97f4a7c15);
    ulong hash = element->kind;
    for (int p = 0; p < HX_PARAMETERS; p++) {
        hash = (hash + fmpz_fdiv_ui(fmpq_numref(element->of + p), prime)) * spread;
        hash = (hash + fmpz_fdiv_ui(fmpq_denref(element->of + p), prime)) * spread;
        hash ^= hash >> 32;
    }
    return lattice->buckets + hash % (ulong)lattice->capacity;
}

static void file_design(const hamexp_lattice *lattice, slong design)
{
    slong *bucket = bucket_of(lattice, &lattice->designs[design].element);
    lattice->designs[design].next_alike = *bucket;
    *bucket = design;
}

static void grow(hamexp_lattice *lattice)
{
    const size_t capacity = (size_t)(2 * lattice->capacity + 16);
    lattice->capacity = (slong)capacity;
    lattice->rows = flint_realloc(lattice->rows, capacity * sizeof(hx_lattice_row));
    lattice->designs = flint_realloc(lattice->designs, capacity * sizeof(hx_design));
    lattice->buckets = flint_realloc(lattice->buckets, capacity * sizeof(slong));
    for (size_t k = 0; k < capacity; k++)
        lattice->buckets[k] = -1;
    for (slong design = 0; design < lattice->design_count; design++)
        file_design(lattice, design);
}

static bool are_equal(const hx_element *a, const hx_element *b)
{
    for (int p = 0; p < HX_PARAMETERS; p++)
        if (!fmpq_equal(a->of + p, b->of + p))
            return false;
    return a->kind == b->kind;
}

/* Takes the element over. */
static slong find_design(hamexp_lattice *lattice, hx_element *element)
{
    for (slong k = *bucket_of(lattice, element); k >= 0; k = lattice->designs[k].next_alike) {
        if (are_equal(&lattice->designs[k].element, element)) {
            hx_element_clear(element);
            return k;
        }
    }
    for (int p = 0; p < HX_PARAMETERS; p++) {
        lattice->longest = FLINT_MAX(lattice->longest, hx_length(element->of + p));
        if (!hx_is_double(element->of + p))
            lattice->all_doubles = false;
    }
    lattice->designs[lattice->design_count].element = *element;
    file_design(lattice, lattice->design_count);
    return lattice->design_count++;
}

static bool has(const fmpq *parameters, hx_parameter parameter)
{
    return !fmpq_is_zero(parameters + parameter);
}

/* What is wrong with an element of no length, or NULL. */
static const char *objection_if_thin(hx_element_kind kind, const fmpq *of)
{
    if (kind == HX_SOLENOID && has(of, HX_KSI))
        return "a thin solenoid needs parameters that the table lacks; use a thick one";
    if (kind == HX_BEND && (has(of, HX_ANGLE) || has(of, HX_K1L)))
        return "a bend with L = 0 has no finite curvature; a thin one is a MULTIPOLE with K0L";
    if (kind == HX_QUADRUPOLE && (has(of, HX_K1L) || has(of, HX_K1SL)))
        return "a quadrupole with L = 0 has no finite gradient; a thin one is a MULTIPOLE";
    return NULL;
}

static const char *objection(hx_element_kind kind, const fmpq *of, const hx_particle *particle)
{
    if (has(of, HX_L) && !hx_kind_uses(kind, HX_L))
        return "this kind of element is thin, but its L is not 0; give the length to a DRIFT";
    if (kind == HX_BEND && has(of, HX_K1SL))
        return "a bend with K1SL is not in the model, and MAD-X ignores that strength";
    if (kind == HX_MULTIPOLE && has(of, HX_ANGLE) && !fmpq_equal(of + HX_ANGLE, of + HX_K0L))
        return "the ANGLE of a multipole must be 0 or equal K0L, or the design orbit is not its "
               "own";
    if (kind == HX_CAVITY && has(of, HX_VOLT) && fmpq_sgn(particle->pc) <= 0)
        return "a powered cavity needs the momentum in GeV; give PC in the header, or --pc";
    return has(of, HX_L) ? NULL : objection_if_thin(kind, of);
}

hamexp_status hx_lattice_add(hamexp_lattice *lattice, const char *name, const hx_keyword *keyword,
                             const fmpq parameters[HX_PARAMETERS], slong line, hamexp_context *ctx)
{
    if (lattice->row_count == HX_MAX_ELEMENTS)
        return hx_lattice_too_long(ctx);
    const char *cause = objection(keyword->kind, parameters, &lattice->particle);
    if (cause)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "%s", cause);
    if (lattice->row_count == lattice->capacity)
        grow(lattice);

    hx_element element;
    hx_element_init(&element);
    element.kind = keyword->kind;
    for (hx_parameter p = 0; p < HX_PARAMETERS; p++)
        if (hx_kind_uses(element.kind, p))
            fmpq_set(element.of + p, parameters + p);

    hx_lattice_row *row = lattice->rows + lattice->row_count;
    *row = (hx_lattice_row){.name = hx_string_copy(name), .keyword = keyword, .line = line};
    row->design = find_design(lattice, &element);
    lattice->designs[row->design].last_row = lattice->row_count;
    fmpq_init(row->s);
    fmpq_set(row->s, parameters + HX_L);
    if (lattice->row_count > 0)
        fmpq_add(row->s, row->s, row[-1].s);
    lattice->row_count++;
    return HAMEXP_OK;
}

void hx_lattice_describe(hx_text *text, const hamexp_lattice *lattice, slong row)
{
    hx_text_printf(text, "element %ld", row + 1);
    if (lattice->rows[row].name[0])
        hx_text_printf(text, " (%s)", lattice->rows[row].name);
}
