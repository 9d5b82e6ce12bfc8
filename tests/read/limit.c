/* The limit on the elements of a lattice, which a TFS file meets before its rows are parsed. */
#include "beam/lattice.h"
#include "support/support.h"

#include <unistd.h>

SUITE(read_limit);

static void expect_reading(const char *head, const char *row, slong count, const char *refusal)
{
    hx_text text = {0};
    hx_text_put(&text, head);
    for (slong k = 0; k < count; k++)
        hx_text_put(&text, row);
    char *path = test_file(text.data, text.length);
    hamexp_context ctx;
    hx_context_init_child(&ctx, NULL);
    hamexp_lattice *lattice = NULL;
    cr_expect_eq(hamexp_lattice_read(&lattice, path, NULL, &ctx),
                 refusal ? HAMEXP_LIMIT : HAMEXP_OK, "%s", ctx.message);
    if (refusal)
        cr_expect_not_null(strstr(ctx.message, refusal), "%s", ctx.message);
    else
        cr_expect_eq(lattice->row_count, count);
    hamexp_lattice_free(lattice);
    unlink(path);
    free(path);
    hx_text_clear(&text);
}

Test(read_limit, only_rows_count)
{
    const char *head = "@ GAMMA %le 2\nKEYWORD L\n$ %s %le\n\n# a long comment\n\"\" \"\"\n";
    expect_reading(head, " \"DRIFT\" 1\r\n", HX_MAX_ELEMENTS, NULL);
    /* Parsing would stop at the first of these. */
    expect_reading(head, " \"UNKNOWN\" 1\r\n", HX_MAX_ELEMENTS + 1, "line 250007: a lattice");
}

Test(read_limit, the_lines_of_a_cell_are_no_rows)
{
    expect_reading("@ GAMMA %le 2\nNAME,KEYWORD,L\n", "\"a\nb\nc\nd\ne\",DRIFT,1\n",
                   HX_MAX_ELEMENTS / 4, NULL);
}
