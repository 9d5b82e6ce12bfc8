/* What a caller can ask of a lattice. */
#include "beam/lattice.h"

#include "core/ieee.h"

#include <math.h>

size_t hamexp_lattice_count(const hamexp_lattice *lattice)
{
    return lattice ? (size_t)lattice->row_count : 0;
}

const char *hamexp_lattice_name(const hamexp_lattice *lattice, size_t element)
{
    return element < hamexp_lattice_count(lattice) ? lattice->rows[element].name : NULL;
}

hamexp_status hamexp_lattice_position(mpq_t s, const hamexp_lattice *lattice, size_t element,
                                      hamexp_context *ctx)
{
    if (!s || element >= hamexp_lattice_count(lattice))
        return hx_misuse(ctx, __func__);
    fmpq_get_mpq(s, lattice->rows[element].s);
    return HAMEXP_OK;
}

const char *hamexp_lattice_keyword(const hamexp_lattice *lattice, size_t element)
{
    return element < hamexp_lattice_count(lattice) ? lattice->rows[element].keyword->word : NULL;
}

double hamexp_lattice_gamma(const hamexp_lattice *lattice)
{
    return lattice ? hx_nearest_double(lattice->particle.gamma) : NAN;
}

const char *hamexp_lattice_parameter(double *value, const hamexp_lattice *lattice, size_t element,
                                     size_t index)
{
    if (!value || element >= hamexp_lattice_count(lattice))
        return NULL;
    const hx_element *e = hx_lattice_element(lattice, (slong)element);
    size_t count = 0;
    for (hx_parameter p = HX_L; p < HX_PARAMETERS; p++) {
        if (p != HX_L && !hx_kind_uses(e->kind, p))
            continue;
        if (count == index) {
            *value = hx_nearest_double(e->of + p);
            return hx_parameter_names[p];
        }
        count++;
    }
    *value = hx_nearest_double(lattice->particle.pc);
    return e->kind == HX_CAVITY && count == index ? "PC" : NULL;
}
