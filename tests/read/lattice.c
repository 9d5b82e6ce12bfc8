/* Lattice files as users have them: each gives the lattice that it means, or says why not. */
#include "beam/lattice.h"
#include "support/support.h"

#include <string.h>

SUITE(read_lattice);

#define G "@ GAMMA 2\n"

/* The notes of the last reading, or its refusal. */
static char said[sizeof((hamexp_context *)NULL)->message];

static hamexp_lattice *read_bytes(const char *bytes, size_t size)
{
    hx_text notes = {0};
    hamexp_context ctx = {0};
    hamexp_lattice *lattice = NULL;
    hamexp_context_set_note_handler(&ctx, test_collect_note, &notes);
    const hamexp_status status = hamexp_lattice_parse(&lattice, bytes, size, "f", NULL, &ctx);
    cr_assert_eq(status, lattice ? HAMEXP_OK : HAMEXP_BAD_INPUT, "%s", bytes);
    snprintf(said, sizeof said, "%s", status ? ctx.message : hx_text_string(&notes));
    hx_text_clear(&notes);
    return lattice;
}

static hamexp_lattice *read_sound(const char *text)
{
    hamexp_lattice *lattice = read_bytes(text, strlen(text));
    cr_assert_not_null(lattice, "%s: %s", text, said);
    return lattice;
}

static bool equals(const fmpq_t x, const char *value)
{
    fmpq_t wanted;
    fmpq_init(wanted);
    test_rational(wanted, value);
    const bool same = fmpq_equal(x, wanted);
    fmpq_clear(wanted);
    return same;
}

/* A drift of 3/2, and then a bend of length 1/4 and angle 1/10 with K1L = -1/400.  Frees it. */
static void expect_drift_and_bend(hamexp_lattice *lattice, const char *what)
{
    const char *const bend[HX_PARAMETERS] = {
        [HX_L] = "1/4", [HX_ANGLE] = "1/10", [HX_K1L] = "-1/400"};
    cr_assert_not_null(lattice, "%s: %s", what, said);
    cr_assert_eq(lattice->row_count, 2, "%s", what);
    cr_expect(equals(lattice->particle.gamma, "2") && equals(lattice->rows[1].s, "7/4"), "%s",
              what);
    cr_expect_eq(hx_lattice_element(lattice, 0)->kind, HX_DRIFT, "%s", what);
    cr_expect_eq(hx_lattice_element(lattice, 1)->kind, HX_BEND, "%s", what);
    for (int p = 0; p < hx_kind_span(HX_BEND); p++)
        cr_expect(equals(hx_lattice_element(lattice, 1)->of + p, bend[p] ? bend[p] : "0"), "%s",
                  what);
    hamexp_lattice_free(lattice);
}

static const char *const spellings[] = {
    G "name,keyword,l,angle,k1l\nd,drift,1.5,,\nb,sbend,0.25,0.1,-0.0025\n",
    G "K1l,Angle,L,KeyWord\n0,0,3/2,Drift\n-1/400,.1,0x1p-2,SBend\n",
    "\xef\xbb\xbf@ GAMMA 2\r\nkeyword,l,angle,k1l\r\ndrift,1.5,,\r\nsbend,.25,.1,-.0025\r\n",
    "@ GAMMA 2\rkeyword,l,angle,k1l\rdrift,1.5,,\rsbend,.25,.1,-.0025",
    /* Spreadsheets. */
    G "sep=;\nkeyword;l;angle;k1l;\ndrift;1,500;;;\n;;;;\nsbend;0,25;0,1;-2,5E-03;\n",
    G "keyword,l,angle,k1l\ndrift,\"1,500\",,\nsbend,\"0,25\",\"0,1\",\"-0,0025\"\n",
    G "name\tkeyword\tl\tangle\tk1l\n\tdrift\t1.5\t\t\nb 1\tsbend\t0.25\t0.1\t-0.0025\n",
    G "keyword, l, angle, k1l, remark\ndrift, 1.5, , , \"a,\nb\"\nsbend, .25, .1, -.0025, x\n",
    /* pandas, R and NumPy. */
    G ",keyword,l,angle,k1l\n0,drift,1.5,,\n1,sbend,0.25,0.1,-0.0025\n",
    G "\"\",\"keyword\",\"l\",\"angle\",\"k1l\"\n\"1\",\"drift\",1.5,0,0\n"
      "\"2\",\"sbend\",0.25,0.1,-0.0025\n",
    G "# keyword,l,angle,k1l\ndrift,1.5,0,0\nsbend,0.25,0.1,-2.5e-03\n",
    G "# keyword l angle k1l\ndrift 1.5 0 0\nsbend 0.25 0.1 -2.5e-03\n",
    G "# A keyword and a length\nkeyword l angle k1l\ndrift 1.5 0 0\nsbend 0.25 0.1 -2.5e-03\n",
    /* TFS, as from MAD-X, and with the lower case and the types of MAD-NG. */
    "@ TITLE %08s \"GAMMA 3\"\n@ GAMMATR %le 5\n@ GAMMA %le 2\n* NAME KEYWORD S L ANGLE K1L K1\n"
    "$ %s %s %le %le %le %le %le\n \"D$0\" \"DRIFT\" 1.5 1.5 0 -0 0\n"
    " \"B 1\" \"SBEND\" 1.75 0.25 0.1 -0.0025 -0.01\n",
    "@ radiate %b false\n@ range %n nil\n@ gamma %le 2\n*  keyword  l  angle  k1l  ok\n"
    "$  %s  %le  %le  %le  %b\n \"drift\" 1.5 0 0 true\n \"sbend\" 0.25 0.1 -0.0025 true\n",
    /* Fortran. */
    G "KEYWORD L ANGLE K1L\nDRIFT 0.15D+01 0.0D0 0.\nSBEND 2.5d-1 0.1E+00 -0.25E-002\n"};

Test(read_lattice, every_spelling_gives_the_same_elements)
{
    for (slong k = 0; k < COUNT(spellings); k++)
        expect_drift_and_bend(read_sound(spellings[k]), spellings[k]);
}

Test(read_lattice, utf16_is_read_in_both_byte_orders)
{
    for (size_t low = 0; low < 2; low++) {
        char wide[200] = {0};
        const size_t length = strlen(spellings[0]);
        wide[low] = '\xff';
        wide[1 - low] = '\xfe';
        for (size_t k = 0; k < length; k++)
            wide[2 + 2 * k + low] = spellings[0][k];
        expect_drift_and_bend(read_bytes(wide, 2 + 2 * length), "UTF-16");
    }
}

Test(read_lattice, quoted_names_keep_their_text)
{
    hamexp_lattice *lattice = read_sound(G "name,keyword,l\n\"#a, \"\"b\"\"\",drift,1\n,drift,1\n");
    cr_expect_str_eq(hamexp_lattice_name(lattice, 0), "#a, \"b\"");
    cr_expect_str_eq(hamexp_lattice_name(lattice, 1), "");
    hamexp_lattice_free(lattice);
}

Test(read_lattice, fintx_is_fint_where_it_is_empty_or_negative)
{
    static const char *const wanted[] = {"1/2", "1/2", "0", "1/4"};
    hamexp_lattice *lattice = read_sound(G "keyword,l,angle,fint,fintx\nsbend,1,1,.5,\n"
                                           "sbend,1,1,.5,-1\nsbend,1,1,.5,0\nsbend,1,1,.5,.25\n");
    for (slong k = 0; k < COUNT(wanted); k++)
        cr_expect(equals(hx_lattice_element(lattice, k)->of + HX_FINTX, wanted[k]), "row %ld", k);
    hamexp_lattice_free(lattice);
}

static void expect_refusal(const char *text, const char *place, const char *cause)
{
    hamexp_lattice *lattice = read_bytes(text, strlen(text));
    cr_expect_null(lattice, "%s", text);
    cr_expect(strncmp(said, place, strlen(place)) == 0 && strstr(said, cause), "%s: %s", text,
              said);
    hamexp_lattice_free(lattice);
}

Test(read_lattice, a_refused_element_is_named_with_its_line)
{
    /* Each has three columns beside NAME and KEYWORD, and comes after a marker. */
    static const struct {
        const char *columns, *row, *cause;
    } cases[] = {{"l,a,b", "wiggler,1,,", "'wiggler' is not in the model"},
                 {"l,a,b", ",1,,", "KEYWORD is empty"},
                 {"l,a,b", "matrix,1,,", "MATRIX needs parameters"},
                 {"l,ksi,b", "solenoid,0,1,", "thin solenoid"},
                 {"l,angle,k1sl", "sbend,1,1,1", "bend with K1SL"},
                 {"l,angle,k0l", "multipole,0,1,2", "must be 0 or equal K0L"},
                 {"l,a,b", "sbend,1,,", "needs the column ANGLE"},
                 {"l,a,b", "quadrupole,1,,", "needs the column K1L"},
                 {"l,a,b", "solenoid,1,,", "needs the column KSI"},
                 {"l,volt,b", "rfcavity,1,1,", "--pc"},
                 {"l,k1l,b", "quadrupole,0,1,", "quadrupole with L = 0"},
                 {"l,angle,b", "sbend,0,1,", "bend with L = 0"},
                 {"l,k1l,b", "multipole,1,1,", "is thin"},
                 {"l,s,b", "drift,1,1.001,", "elements were left out"},
                 {"l,k1l,b", "quadrupole,1,NaN,", "K1L: 'NaN' is not finite"},
                 {"l,k1l,b", "quadrupole,1,NA,", "K1L: 'NA' is not a number"},
                 {"l,k1l,b", "quadrupole,1,1+2i,", "is not real"},
                 {"l,k1l,b", "quadrupole,1,2.5e-,", "K1L: '2.5e-'"},
                 {"l,k1l,b", "quadrupole,1.5,\"1,200\",", "both decimal points and commas"},
                 {"l,angle,k1", "sbend,1,1,0.5", "'k1', which is not read, and none in K1L"},
                 {"l,k1l,k1", "quadrupole,1,,0.5", "times the length"},
                 {"l,k1l,k1s", "quadrupole,1,1,0.5", "none in K1SL"},
                 {"l,angle,K1L [1/m]", "sbend,1,1,0.5", "none in K1L"},
                 {"l,angle,tilt_deg", "sbend,1,1,90", "none in TILT"},
                 {"l,knl,b", "multipole,0,\"[0, 0.5]\",", "none in K1L"},
                 {"l,h,e1", "dipedge,0,1,1", "none in H1"},
                 {"l,voltage,b", "rfcavity,1,1,", "none in VOLT"}};
    for (slong k = 0; k < COUNT(cases); k++) {
        char text[200];
        snprintf(text, sizeof text, G "name,keyword,%s\nm,marker,0,,\nx,%s\n", cases[k].columns,
                 cases[k].row);
        expect_refusal(text, "f, line 4: element 2 (x): ", cases[k].cause);
    }
}

Test(read_lattice, a_refused_file_has_its_place_and_cause)
{
    static const char *const cases[][3] = {
        {"", "f, line 1: ", "with KEYWORD among them"},
        {G "* name type l\n", "f, line 2: ", "with KEYWORD among them"},
        {G "keyword,length\ndrift,1\n", "f, line 2: ", "no column L"},
        {G "keyword,l,L\ndrift,1,2\n", "f, line 2: ", "two columns are named L"},
        {G "keyword,l\n", "f: ", "no elements"},
        {"keyword,l\ndrift,1\n", "f: ", "--gamma"},
        {"@ GAMMA 1\nkeyword,l\ndrift,1\n", "f: ", "above 1"},
        {G "@ GAMMA 3\nkeyword,l\ndrift,1\n", "f, line 2: ", "two values for GAMMA"},
        {G "keyword,l,k1l\nquadrupole,1", "f, line 3: ", "cut off"},
        {G "keyword,l\ndrift,1,5\n", "f, line 3: ", "3 cells, but there are 2 columns"},
        {G "\"keyword\" \"l\"\n\"1\" \"drift\" 1\n", "f, line 3: ", "an index too"},
        {G "keyword,l\n\"drift,1\n", "f, line 3: ", "not closed"},
        {G "keyword,l\ndrift,1\ndrift,\"1,200\"\n", "f, line 4: ", "thousands"}};
    for (slong k = 0; k < COUNT(cases); k++)
        expect_refusal(cases[k][0], cases[k][1], cases[k][2]);
}

Test(read_lattice, what_may_be_meant_otherwise_gets_a_note)
{
    static const char *const cases[][2] = {
        {G "keyword,l,angle\nsbend,1,1\n", "lacks: K1L, TILT, E1, E2, FINT, HGAP"},
        {G "keyword,l,k1l\nquadrupole,1,0.12", "line 3: element 1: the file has no line end"},
        {G "keyword,l,k1l\ndrift,1,0.5\n", "line 3: element 1: its K1L is ignored"},
        {G "keyword,l,angle\nrbend,1,1\n", "line 3: element 1: an RBEND without E1 and E2"},
        {G "name,keyword,l\n#1,drift,1\nb,drift,1\n", "line 3: is a comment"},
        {G "name keyword l\n#1 drift 1\nb drift 1\n", "line 3: is a comment"},
        {G "@ LENGTH 2\nkeyword,l\ndrift,1\n", "LENGTH is 2"},
        {G "keyword,l,px\ndrift,1,1e-6\n", "another orbit"}};
    for (slong k = 0; k < COUNT(cases); k++) {
        hamexp_lattice_free(read_sound(cases[k][0]));
        cr_expect_not_null(strstr(said, cases[k][1]), "%s: %s", cases[k][0], said);
    }
}

Test(read_lattice, what_is_plain_gets_no_note)
{
    static const char *const cases[] = {
        G "keyword,l,name\ndrift,1,a",
        G "keyword,l,k1,k1s,k1l,k1sl,tilt\ndrift,1,5,,,,\nquadrupole,2,0.5,0.0e+01,1,,\n",
        G "keyword,l,angle,k0l,k0sl,k1l,k1sl,tilt,lrad\nmultipole,0,1,1,,,,,\n",
        G "keyword,l,s,x\ndrift,0.333333,0.333333,1e-17\ndrift,0.333333,0.666667,0\n"};
    for (slong k = 0; k < COUNT(cases); k++) {
        hamexp_lattice_free(read_sound(cases[k]));
        cr_expect_str_empty(said, "%s: %s", cases[k], said);
    }
}

/* Only a cut between rows leaves a sound file. */
Test(read_lattice, no_cut_within_a_row_passes_in_silence)
{
    static const char text[] = G "name,keyword,l\na,drift,1.25\n\"b\",drift,2.5e-1\n";
    for (size_t size = 1; size < strlen(text); size++) {
        hamexp_lattice_free(read_bytes(text, size));
        cr_expect(said[0] || text[size - 1] == '\n', "after %zu bytes", size);
    }
}
