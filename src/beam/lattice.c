#include "beam/lattice.h"

#include "core/ieee.h"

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
    hamexp_free_string(lattice->derivative.of);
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
    for (int p = 0; p < hx_kind_span(element->kind); p++) {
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
    const size_t capacity = (size_t)FLINT_MAX(2 * lattice->capacity, 16);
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
    if (a->kind != b->kind || a->variation.is_on != b->variation.is_on ||
        a->variation.with_fintx != b->variation.with_fintx)
        return false;
    for (int p = 0; p < hx_kind_span(a->kind); p++)
        if (!fmpq_equal(a->of + p, b->of + p))
            return false;
    return true;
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
    if (element->kind == HX_OWN_MATRIX)
        lattice->has_own_matrix = true;
    for (int p = 0; p < hx_kind_span(element->kind); p++) {
        lattice->longest = FLINT_MAX(lattice->longest, hx_length(element->of + p));
        if (!hx_is_double(element->of + p))
            lattice->all_doubles = false;
    }
    lattice->designs[lattice->design_count].element = *element;
    file_design(lattice, lattice->design_count);
    return lattice->design_count++;
}

hamexp_status hx_lattice_add(hamexp_lattice *lattice, const char *name, const hx_keyword *keyword,
                             const hx_element *given, slong line, hamexp_context *ctx)
{
    if (lattice->row_count == HX_MAX_ELEMENTS)
        return hx_lattice_too_long(ctx);
    const char *cause = hx_element_objection(given, &lattice->particle);
    if (cause)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "%s", cause);
    if (lattice->row_count == lattice->capacity)
        grow(lattice);

    hx_element element;
    hx_element_init(&element, given->kind);
    element.variation = given->variation;
    for (int p = 0; p < hx_kind_span(element.kind); p++)
        if (hx_kind_uses(element.kind, (hx_parameter)p))
            fmpq_set(element.of + p, given->of + p);

    hx_lattice_row *row = lattice->rows + lattice->row_count;
    *row = (hx_lattice_row){.name = hx_string_copy(name), .keyword = keyword, .line = line};
    row->design = find_design(lattice, &element);
    lattice->designs[row->design].last_row = lattice->row_count;
    fmpq_init(row->s);
    fmpq_set(row->s, given->of + HX_L);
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

void hx_lattice_name(hx_text *text, const hamexp_lattice *lattice, slong row)
{
    if (lattice->rows[row].name[0])
        hx_text_put(text, lattice->rows[row].name);
    else
        hx_lattice_describe(text, lattice, row);
}

hx_magnet hx_lattice_magnet(const hamexp_lattice *lattice, slong row)
{
    const hx_element *element = hx_lattice_element(lattice, row);
    hx_magnet magnet = {.keyword = lattice->rows[row].keyword,
                        .gamma = hx_nearest_double(lattice->particle.gamma)};
    if (element->kind == HX_CAVITY)
        magnet.pc = hx_nearest_double(lattice->particle.pc);
    for (int p = 0; p < hx_kind_span(element->kind); p++)
        magnet.of[p] = hx_nearest_double(element->of + p);
    return magnet;
}

hamexp_status hx_lattice_of_magnet(hamexp_lattice **lattice, const hx_magnet *magnet,
                                   hx_derivative derivative, hamexp_context *ctx)
{
    *lattice = NULL;
    if (magnet->gamma <= 1)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "gamma must be above 1");
    hamexp_lattice *line = hx_lattice_new(magnet->keyword->word);
    hx_element element;
    hx_element_init(&element, magnet->keyword->kind);
    line->format = HAMEXP_BINARY64;
    line->derivative = derivative;
    hx_fmpq_set_double(line->particle.gamma, magnet->gamma);
    hx_fmpq_set_double(line->particle.pc, magnet->pc);
    for (int p = 0; p < hx_kind_span(element.kind); p++)
        hx_fmpq_set_double(element.of + p, magnet->of[p]);
    element.variation.parameter = derivative.parameter;
    element.variation.is_on = derivative.is_on && hx_kind_uses(element.kind, derivative.parameter);
    const hamexp_status status = hx_lattice_add(line, "", magnet->keyword, &element, 1, ctx);
    hx_element_clear(&element);
    if (status)
        hamexp_lattice_free(line);
    else
        *lattice = line;
    return status;
}
