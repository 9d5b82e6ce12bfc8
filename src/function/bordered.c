#include "function/bordered.h"

#include "core/rounding.h"
#include "function/solver.h"

static void copy_scaled(hamexp_matrix *to, slong i, slong j, const hamexp_matrix *from,
                        hx_border_entry entry, slong bits)
{
    fmpq *re = fmpq_mat_entry(to->re, i, j);
    fmpq *im = fmpq_mat_entry(to->im, i, j);
    fmpq_set(re, fmpq_mat_entry(from->re, entry.row, entry.column));
    fmpq_set(im, fmpq_mat_entry(from->im, entry.row, entry.column));
    hx_scale(re, 2, bits);
    hx_scale(im, 2, bits);
}

static void set_power_of_two(fmpq_t x, slong bits)
{
    fmpq_one(x);
    hx_scale(x, 2, bits);
}

/* W and the links are brought to the size of F, so that they do not change the work.  The columns
 * V undo that, exactly. */
hamexp_status hx_open_bordered(hamexp_solver *solver, hamexp_context *ctx)
{
    const hamexp_matrix *f = solver->subject->matrix;
    const hamexp_matrix *w = solver->subject->operand;
    const hx_border border = solver->subject->function->border(solver->subject->index);
    if (border.links == 0)
        return hx_open_exponential(solver, (hx_exponential){.a = f, .v = w}, ctx);
    const slong n = hx_order(f);
    const slong c = hx_columns(w);
    const slong order = hx_bordered_order(border, n, c);
    const slong f_bits = hx_matrix_size_bits(f);
    const slong w_bits = hx_matrix_size_bits(w);
    hamexp_matrix *a = hx_matrix_new(order, order);
    hamexp_matrix *v = hx_matrix_new(order, c);
    a->is_complex = f->is_complex || w->is_complex;
    for (slong i = 0; i < order; i++) {
        for (slong j = 0; j < order; j++) {
            const hx_border_entry entry = hx_border_at(border, n, c, i, j);
            if (entry.kind == HX_ENTRY_OF_F)
                copy_scaled(a, i, j, f, entry, 0);
            else if (entry.kind == HX_ENTRY_OF_W)
                copy_scaled(a, i, j, w, entry, f_bits - w_bits);
            else if (entry.kind == HX_LINK)
                set_power_of_two(fmpq_mat_entry(a->re, i, j), f_bits);
        }
    }
    for (slong j = 0; j < c; j++)
        set_power_of_two(fmpq_mat_entry(v->re, order - c + j, j), w_bits - border.links * f_bits);
    const hx_exponential wanted = {
        .a = a, .v = v, .rows = n, .tau_power = border.is_mean ? border.links : 0};
    const hamexp_status status = hx_open_exponential(solver, wanted, ctx);
    hamexp_matrix_free(a);
    hamexp_matrix_free(v);
    return status;
}
