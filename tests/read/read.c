/* Matrices as users have them: what is read, what is refused, and round trips. */
#include "support/support.h"

#include "core/print.h"
#include "read/number.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

SUITE(read);

#define MARKET "%%MatrixMarket matrix "

static void expect_matrix(const char *bytes, size_t size, const hamexp_matrix *wanted,
                          const char *note)
{
    hamexp_context *ctx = hamexp_context_new();
    hamexp_matrix *got = NULL;
    hx_text notes = {0};
    hamexp_context_set_note_handler(ctx, test_collect_note, &notes);
    const hamexp_status status = hamexp_matrix_parse(&got, bytes, size, "m", NULL, ctx);
    cr_expect(!status && fmpq_mat_equal(got->re, wanted->re) && fmpq_mat_equal(got->im, wanted->im),
              "%s\n%s", bytes, status ? hamexp_context_message(ctx) : "misread");
    cr_expect(note ? strstr(hx_text_string(&notes), note) != NULL : notes.length == 0,
              "%s\nnotes: %s", bytes, hx_text_string(&notes));
    hx_text_clear(&notes);
    hamexp_matrix_free(got);
    hamexp_context_free(ctx);
}

Test(read, spellings_of_numbers)
{
    static const char *const cases[][3] = {
        {"-1.5e-3", "-3/2000"},
        {"+.5", "1/2"},
        {"3.", "3"},
        {"0x1.8p-3", "3/16"},
        {"-0X.Cp+4", "-12"},
        {"1.5D-3", "3/2000"},
        {"1.5*^-3", "3/2000"},
        {"1.5`20.*^2", "150"},
        {"\xe2\x88\x92"
         "2e\xe2\x88\x92"
         "1",
         "-1/5"},
        {"-2//6", "-1/3"},
        {"1.5f0", "3/2"},
        {"1+2i", "1", "2"},
        {"(1-2j)", "1", "-2"},
        {"1 + 2im", "1", "2"},
        {"-1e-1j", "0", "-1/10"},
        {"1/2 - 3*I", "1/2", "-3"},
        {"(1.5,-2)", "3/2", "-2"},
        {"1.5-100i", "3/2", "-100"},
        {"1-i", "1", "-1"},
        {"1/2i", "0", "1/2"},
        {"1j/2", "0", "1/2"},
        {"1//2 - 1//3*im", "1/2", "-1/3"},
        {"-3*I/4", "0", "-3/4"},
    };
    hx_number x;
    fmpq_t wanted;
    hx_number_init(&x);
    fmpq_init(wanted);
    for (slong i = 0; i < COUNT(cases); i++) {
        cr_expect_eq(hx_parse_number(&x, hx_span_of(cases[i][0]), 0, NULL), HAMEXP_OK, "%s",
                     cases[i][0]);
        cr_expect_eq(x.is_complex, cases[i][2] != NULL);
        for (int part = 0; part <= x.is_complex; part++) {
            fmpq_set_str(wanted, cases[i][1 + part], 10);
            cr_expect(fmpq_equal(part ? x.im : x.re, wanted), "%s", cases[i][0]);
        }
    }
    test_rational(wanted, "0.15-100");
    test_rational(x.re, "15e-102");
    cr_expect(fmpq_equal(x.re, wanted));
    static const char *const bad[] = {"",      ".",     "-",     "1e",  "0x",   "1-2",    "0.5-10",
                                      "1-100", "1.2.3", "--1",   "(5)", "1 2",  "2i+1",   "i",
                                      "1/",    "1/0",   "1_000", "5%",  "1/2j", "1//2im", "(1,2j)"};
    for (slong i = 0; i < COUNT(bad); i++)
        cr_expect_eq(hx_parse_number(&x, hx_span_of(bad[i]), 0, NULL), HAMEXP_BAD_INPUT, "%s",
                     bad[i]);
    hx_number_clear(&x);
    fmpq_clear(wanted);
}

Test(read, layouts_of_one_matrix)
{
    static const char *const cases[][2] = {
        {"0.5 -1\r2 30\r"},
        {"0.5,-1,\r\n2,30,\r\n,,\r\n", "took the order 2"},
        {"0,5;-1\n2;30"},
        {"0.5, -1\n2, 30"},
        {"\"0.5\",\"-1\"\n\"2\",\"30\""},
        {"% a\n! b \xe9\n0.5\t\t-1 # c\n\n2\t30 % d", "tabs side by side"},
        {"0.5\xc2\xa0-1;\n2 30;"},
        {"0.5 -1; 2 30"},
        {",,\n,0.5,-1\n,2,30", "took the order 2"},
        {"F = [0.5, -1; 2 30];"},
        {"F = [0.5 ... \n -1\n 2 30]"},
        {"[[ 0.5 -1. ]\n [ 2.\n 30. ]]"},
        {"{\"F\": [[\"0.5\", -1],\n[2, 30]]}"},
        {">>> np.array([[0.5, -1], [2, 30]], dtype=np.float32)"},
        {"Out[3]= {{1/2, -1}, {2, 30}}"},
        {"A = 1e1 * [0.05 -0.1; 0.2 3]"},
        {"ans =\n\n 1.0e+01 *\n\n 0.05 -0.1\n 0.2 3\n"},
        {"Float64[0.5 -1; 2 30]"},
        {"```text\n0.5 -1\n2 30\n```"},
        {"0,5\t-1\n2\t30", "decimal commas"},
        {"\"0,5\",-1\n2,30", "decimal commas"},
        {"2\xc3\x97"
         "2 Matrix{Float64}:\n 0.5 -1.0\n 2.0 30.0",
         "line 1: skipped"},
        {"Matrix 1\n0.5 -1\n2 30", "'Matrix 1'"},
        {"Units [1/m]\nq1 p1\n0.5 -1\n2 30", "line 2: skipped"},
        {"My matrix\nF = [0.5 -1; 2 30]", "'My matrix'"},
        {";x [m];px\nx [m];0,5;-1\npx;2;30", "first column"},
        {",0,1\n0,0.5,-1\n1,2,30", "first column"},
        {"0,1\n0.5,-1\n2,30", "'0,1'"},
        {"    0   1\n0 0.5  -1\n1 2.0  30", "first column"},
        {",a,b\n0,0.5,-1\n1,2,30", "first column"},
        {"\"\",\"V1\",\"V2\"\n\"1\",0.5,-1\n\"2\",2,30", "first column"},
        {"     [,1] [,2]\n[1,]  0.5   -1\n[2,]  2.0   30", "first column"},
        {MARKET "array real general\n2 2\n0.5\n2\n-1\n30"},
    };
    hamexp_matrix *wanted = test_matrix("0.5 -1; 2 30");
    for (slong i = 0; i < COUNT(cases); i++)
        expect_matrix(cases[i][0], strlen(cases[i][0]), wanted, cases[i][1]);
    hamexp_matrix_free(wanted);
}

Test(read, complex_wide_and_symmetric_layouts)
{
    static const char *const cases[][2] = {
        {"[[1. +2.j  0.5-1.j]\n [0. +0.j  3. +0.j]]", "1+2i 0.5-1i; 0 3"},
        {"[1.0 + 2.0im 0.5 - 1.0im; 0 3]", "1+2i 0.5-1i; 0 3"},
        {"1 +2i\n-1i 3", "1 2i; -1i 3"},
        {"(1.0, 2.0) (0.5,-1.0)\n(0.0,0.0) (3.0,0.0)", "1+2i 0.5-1i; 0 3"},
        {"F =\n 1e1 *\n Columns 1 through 2\n 1 2\n 4 5\n 7 8\n Column 3\n 3\n 6\n 9\n",
         "10 20 30; 40 50 60; 70 80 90"},
        {"0,1,2\n0,1,2\n1,3,4", "0 1 2; 0 1 2; 1 3 4"},
        {MARKET "coordinate complex hermitian\n2 2 2\n2 1 1 2\n1 1 5 0", "5 1-2i; 1+2i 0"},
        {MARKET "array integer skew-symmetric\n3 3\n1\n2\n3", "0 -1 -2; 1 0 -3; 2 3 0"},
    };
    for (slong i = 0; i < COUNT(cases); i++) {
        hamexp_matrix *wanted = test_matrix(cases[i][1]);
        expect_matrix(cases[i][0], strlen(cases[i][0]), wanted, NULL);
        hamexp_matrix_free(wanted);
    }
}

Test(read, refusals_name_the_place_and_the_cause)
{
    static const char *const cases[][2] = {
        {"", "m: is empty"},
        {"1 2\n\n3", "line 3: ragged"},
        {"1 2\n3 4\n5 6", "not square"},
        {"0 1 2\n1 0 3", "not square"},
        {"1,,3\n4,5,6\n7,8,9", "line 1: column 2 is an empty"},
        {"1,2,\n4,5,6\n7,8,9", "line 1: column 3 is an empty"},
        {"1\t\t3\n4\t5\t6\n7\t8\t9", "empty"},
        {"0 1O\n1 2\n3 4", "line 1: '1O'"},
        {"O.5 l.5\n1 2\n3 4", "line 1"},
        {"x 1\n1 2\n3 4", "line 1"},
        {"NaN NaN\n1 2\n3 4", "not finite"},
        {"1 2\n3 -Inf", "not finite"},
        {"1 2\n3 4\nend", "line 3"},
        {"1 2*pi\n3 4", "expressions"},
        {"1 - 2\n3 4 5\n6 7 8", "'1 - 2'"},
        {"1 2%\n3 4%", "'2%'"},
        {"1;2 %\n3;4 %", "'2 %'"},
        {"1,2,#N/A\n3,4,#N/A", "'#N/A'"},
        {"1,000\t2\n3\t4,500", "thousands"},
        {"1.000,5;2\n3;4", "line 1"},
        {"[[1, ..., 2],\n [3, ..., 4]]", "left out"},
        {"[[1, 2],\n ...,\n [3, 4]]", "line 2: rows were left out"},
        {"1 \xe2\x80\xa6 2\n3 4 5\n6 7 8", "left out"},
        {"[1 2; 3 4]'", "follows"},
        {"[1 2; 3 4]/2", "follows"},
        {"-[1 2; 3 4]", "line 1"},
        {"inv([1 2; 3 4])", "line 1"},
        {"A = [1]\nB = [2]", "line 2"},
        {"[[1, 2], [3, 4]", "ends before"},
        {"[[[1]]]", "deeper"},
        {"[[1, 2] [3, 4]]", "Julia"},
        {"[[1,, 2], [3, 4]]", "empty"},
        {"[[1], []]", "empty"},
        {"Columns 1 through 2\n1 2\n3 4\n5 6\nColumn 4\n7\n8\n9", "line 5: a block"},
        {MARKET "coordinate real general\n1 1 2\n1 1 1\n1 1 2", "line 4: entry (1,1)"},
        {MARKET "coordinate real general\n1 1 1\n2 1 1", "index"},
        {MARKET "array real general\n2 2\n1\n2\n3", "ends after 3"},
        {MARKET "array real general\n1 1\n1\n2", "more than"},
        {MARKET "array integer general\n1 1\n0.5", "integer"},
        {MARKET "array real general\n1 1\n1 2", "more than"},
        {"MATLAB 5.0 MAT-file", "dlmwrite"},
        {"\x89HDF\r\n", "HDF5"},
        {"PK\3\4", ".xlsx"},
        {"\x93NUMPY\1", "cut off"},
        {"\xff\xfe"
         "1",
         "UTF-16"},
    };
    hamexp_context *ctx = hamexp_context_new();
    for (slong i = 0; i < COUNT(cases); i++) {
        hamexp_matrix *matrix = NULL;
        const hamexp_status status =
            hamexp_matrix_parse(&matrix, cases[i][0], strlen(cases[i][0]), "m", NULL, ctx);
        cr_expect(status == HAMEXP_BAD_INPUT && !matrix &&
                      strstr(hamexp_context_message(ctx), cases[i][1]),
                  "%s\n%s", cases[i][0], status ? hamexp_context_message(ctx) : "accepted");
        hamexp_matrix_free(matrix);
    }
    hamexp_context_free(ctx);
}

static void encode(hx_text *text, const char *encoding)
{
    hx_text out = {0};
    iconv_t converter = iconv_open(encoding, "UTF-8");
    size_t room = 4 * text->length + 8;
    char *from = text->data, *to = hx_text_reserve(&out, room);
    cr_assert_neq(iconv(converter, &from, &text->length, &to, &room), (size_t)-1);
    out.length = (size_t)(to - out.data);
    iconv_close(converter);
    hx_text_clear(text);
    *text = out;
}

Test(read, random_matrices_survive_every_layout_and_encoding)
{
    /* The start, between entries, between rows, the end. */
    static const char *const layouts[][4] = {
        {"", " ", "\n", ""},        {"\"", "\",\"", "\"\r\n\"", "\"\r\n"},
        {"", ";", ";\r", ";"},      {"", "\t", "\n\n", "\n"},
        {"F = [", " ", "; ", "];"}, {"array([[", ", ", "],\n [", "]])"},
        {"{{", ",", "},{", "}}"}};
    static const char *const encodings[] = {"UTF-8", "UTF-16", "UTF-16BE", "UTF-32", "UTF-16LE"};
    for (uint64_t round = 0; round < 700; round++) {
        uint64_t seed = round;
        const slong order = round % 100 == 0 ? 70 : hx_random(&seed, 1, 5);
        const char *const *layout = layouts[round % COUNT(layouts)];
        hamexp_matrix *matrix = hx_matrix_new(order, order);
        hx_text text = {0};
        matrix->is_complex = hx_random(&seed, 0, 3) == 0;
        for (slong k = 0; k < order * order; k++) {
            for (int part = 0; part <= matrix->is_complex; part++) {
                fmpq *x = fmpq_mat_entry(part ? matrix->im : matrix->re, k / order, k % order);
                fmpq_set_si(x, hx_random(&seed, -3, 3),
                            round % 3 ? 1 : (ulong)hx_random(&seed, 1, 9));
                hx_scale(x, 10, round % 3 == 1 ? hx_random(&seed, -30, 30) : 0);
            }
            hx_text_put(&text, layout[k == 0 ? 0 : k % order ? 1 : 2]);
            hx_print_entry(&text, matrix, k / order, k % order);
            if (matrix->is_complex && strpbrk(layout[0], "[{")) { /* there 1/2i is not i/2 */
                text.length--;
                hx_text_put(&text, "*i");
            }
        }
        hx_text_put(&text, layout[3]);
        encode(&text, encodings[hx_random(&seed, 0, COUNT(encodings) - 1)]);
        expect_matrix(hx_text_string(&text), text.length, matrix, NULL);
        hx_text_clear(&text);
        hamexp_matrix_free(matrix);
    }
}
