#include "beam/lattices.h"

SUITE(beam_walk);

/* The plain twin of a walk: the elements from `first` on, and round the ring, one after another. */
static void multiply_in_turn(arb_mat_t out, const hamexp_lattice *lattice, slong first, slong count)
{
    arb_mat_t own;
    hx_map_init(own, false);
    arb_mat_one(out);
    for (slong k = first; k < first + count; k++) {
        hx_element_matrix(own, hx_lattice_element(lattice, k % lattice->row_count),
                          &lattice->particle, false, 2 * (slong)TEST_BITS);
        arb_mat_mul(out, own, out, 2 * (slong)TEST_BITS);
    }
    arb_mat_clear(own);
}

static void expect_row(hx_walk *walk, const hamexp_lattice *lattice, hx_view view, slong row)
{
    const arb_mat_struct *matrix = NULL;
    arb_mat_t expected;
    hx_map_init(expected, false);
    if (view == HX_FROM_START)
        multiply_in_turn(expected, lattice, 0, row + 1);
    else if (view == HX_OWN)
        multiply_in_turn(expected, lattice, row, 1);
    else
        multiply_in_turn(expected, lattice, row + 1, lattice->row_count);
    cr_assert_eq(hx_walk_to(&matrix, walk, row, NULL), HAMEXP_OK);
    cr_expect(arb_mat_overlaps(matrix, expected), "view %d, row %ld", view, row);
    for (slong k = 0; k < HX_MAP_ENTRIES; k++)
        cr_expect_lt(mag_cmp_2exp_si(arb_radref(hx_map_entry(matrix, k)), -TEST_BITS), 0);
    arb_mat_clear(expected);
}

Test(beam_walk, rows_may_be_skipped_and_repeated_with_any_room_to_keep_elements)
{
    /* Room for no matrix, for one, and for all. */
    static const uint64_t memories[] = {1, 60000, 1 << 30};
    hamexp_lattice *lattice = test_lattice(TEST_MIXED_LINE);
    hamexp_context *ctx = hamexp_context_new();
    uint64_t state = 16;
    for (slong m = 0; m < COUNT(memories); m++) {
        hamexp_context_set_max_memory(ctx, memories[m]);
        for (hx_view view = HX_FROM_START; view <= HX_ONE_TURN; view++) {
            hx_walk *walk = hx_walk_new((hx_course){lattice, view, HX_MADX}, TEST_BITS + 40, ctx);
            for (slong row = 0; row < lattice->row_count; row += hx_random(&state, 0, 2))
                expect_row(walk, lattice, view, row);
            hx_walk_free(walk);
        }
    }
    hamexp_context_free(ctx);
    hamexp_lattice_free(lattice);
}
