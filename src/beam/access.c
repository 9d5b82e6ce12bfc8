/* What a caller can ask of a lattice. */
#include "beam/lattice.h"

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
