#include "table/lattice.h"

#include "core/print.h"

#include <string.h>

void hx_print_element_name(hx_text *text, const char *name, bool for_spreadsheet)
{
    hx_text_char(text, '"');
    if (for_spreadsheet && name[0] && strchr("=+-@", name[0]))
        hx_text_char(text, '\'');
    for (; *name; name++) {
        if (*name == '"')
            hx_text_char(text, '"');
        hx_text_append(text, (unsigned char)*name < ' ' ? " " : name, 1);
    }
    hx_text_char(text, '"');
}

/* The columns that some element of the lattice has. */
static void find_used(bool used[HX_PARAMETERS], const hamexp_lattice *lattice)
{
    for (hx_parameter p = 0; p < HX_PARAMETERS; p++) {
        used[p] = p == HX_L;
        for (slong k = 0; k < lattice->design_count && !used[p]; k++)
            used[p] = hx_kind_uses(lattice->designs[k].element.kind, p);
    }
}

void hx_print_lattice(hx_text *text, const hamexp_lattice *lattice)
{
    bool used[HX_PARAMETERS];
    find_used(used, lattice);
    hx_text_put(text, "# lattice: @ GAMMA ");
    hx_print_exact(text, lattice->particle.gamma);
    if (used[HX_VOLT]) {
        hx_text_put(text, "\n# lattice: @ PC ");
        hx_print_exact(text, lattice->particle.pc);
    }
    hx_text_put(text, "\n# lattice: NAME,KEYWORD");
    for (int p = 0; p < HX_PARAMETERS; p++)
        if (used[p])
            hx_text_printf(text, ",%s", hx_parameter_names[p]);
    for (slong row = 0; row < lattice->row_count; row++) {
        const hx_element *element = hx_lattice_element(lattice, row);
        hx_text_put(text, "\n# lattice: ");
        hx_print_element_name(text, lattice->rows[row].name, false);
        hx_text_printf(text, ",%s", lattice->rows[row].keyword->word);
        for (hx_parameter p = 0; p < HX_PARAMETERS; p++) {
            if (used[p])
                hx_text_char(text, ',');
            const bool follows_fint = p == HX_FINTX && element->variation.with_fintx;
            if (hx_kind_uses(element->kind, p) && !follows_fint)
                hx_print_exact(text, element->of + p);
        }
    }
    hx_text_char(text, '\n');
}
