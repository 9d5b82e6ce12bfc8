#include "formula/formula.h"

void hx_formula_init(hx_formula *formula, slong digits)
{
    *formula = (hx_formula){.digits = digits,
                            .x = hx_array(HAMEXP_MAX_ORDER, sizeof(hx_expr)),
                            .collapsed = hx_array(HAMEXP_MAX_ORDER, sizeof(hx_expr)),
                            .factors = hx_array(HAMEXP_MAX_ORDER, sizeof(hx_expr)),
                            .definitions = hx_array(HAMEXP_MAX_ORDER, sizeof(hx_definition))};
    fmpq_init(formula->least);
    fmpq_init(formula->most);
}

void hx_formula_clear(hx_formula *formula)
{
    hx_pool_clear(&formula->pool);
    flint_free(formula->x);
    flint_free(formula->collapsed);
    flint_free(formula->factors);
    flint_free(formula->definitions);
    fmpq_clear(formula->least);
    fmpq_clear(formula->most);
}
