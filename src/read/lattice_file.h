/* The state of reading a lattice, which lattice*.c and survey.c share. */
#ifndef HX_READ_LATTICE_FILE_H
#define HX_READ_LATTICE_FILE_H

#include "read/lattice.h"
#include "read/number.h"
#include "read/records.h"

/* The columns that are read: the parameters by their own numbers, and then these. */
enum {
    HX_NAME_COLUMN = HX_PARAMETERS,
    HX_KEYWORD_COLUMN,
    HX_S_COLUMN,
    HX_ORBIT_COLUMN, /* X, PX, Y, PY, T, PT and DELTAP */
    HX_RE_COLUMN = HX_ORBIT_COLUMN + HX_COORDINATES + 1,
    HX_LATTICE_COLUMNS = HX_RE_COLUMN + HX_COORDINATES * HX_COORDINATES
};

/* Numbers that are all shorter than this are short by chance, not cut: C's %g prints so many. */
#define HX_LEAST_TABLE_DIGITS 6

/* A column that is not read, but whose name is like that of a parameter. */
typedef struct {
    slong place;
    hx_parameter meant;
    bool is_mirror; /* of an entry of A */
    hx_quoted name;
} hx_lookalike;

typedef struct {
    slong least, most;
} hx_extent;

/* How the finite numbers of the RE columns are written. */
typedef struct {
    slong count;
    hx_extent places; /* after the point, at which they end */
    hx_extent digits; /* of those that are not 0 */
    hx_extent finest; /* the same, of those that end at the last of all places */
} hx_claim_style;

/* What the columns X to DELTAP show. */
typedef struct {
    double last[HX_COORDINATES + 1]; /* in the row before */
    double greatest;
    hx_text where; /* it is first too far from the design orbit to be judged */
    hx_text cause; /* the first that is seen */
} hx_orbit;

typedef struct {
    hamexp_lattice *lattice;
    const hx_lattice_settings *settings;
    hamexp_context *ctx;
    hx_records records;
    slong places[HX_LATTICE_COLUMNS]; /* of each among the file's columns, or -1 */

    hx_lookalike *lookalikes;
    slong lookalike_count;
    bool noted_strength[HX_PARAMETERS], noted_faces, noted_field,
        noted_gain; /* each is given once */

    hx_element element;    /* of the present row; it has room for any kind */
    fmpq_t written_length; /* its L, before any rounding */
    slong varied_rows;

    hx_number number;
    bool has_point, has_comma; /* in some number so far */
    bool has_decimal_comma;    /* one that cannot separate thousands */
    slong comma_line;          /* of the first comma in a number */
    slong digits;              /* the most of any number so far */
    double bytes;              /* that the exact numbers take */

    fmpq_t length;      /* the sum of the lengths as they are written */
    fmpq_t said_length; /* the header's LENGTH, or 0 */
    double *misses;     /* by row: by how much of itself S exceeds that sum */
    double greatest_s;
    slong room;    /* in `misses` and the claims, in rows */
    hx_text blank; /* the first element whose RE cells are all empty */
    hx_orbit orbit;
    hx_claim_style style;
} hx_lattice_file;

/* lattice_cell.c */
typedef struct {
    char text[8];
} hx_column_name;
hx_column_name hx_lattice_column_name(int column);

/* Empty if the file lacks the column. */
hx_span hx_lattice_cell(const hx_lattice_file *file, int column);

/* The significant digits of a decimal number; for another spelling, which is exact, 17. */
slong hx_written_digits(hx_span text);

/* A real number, in file->number; empty text is 0.  `what` names it in a message. */
hamexp_status hx_lattice_number(hx_lattice_file *file, hx_span text, const char *what,
                                unsigned flags);

/* After the last row: refuses a file whose every comma may separate thousands. */
hamexp_status hx_lattice_settle_commas(const hx_lattice_file *file);

/* lattice_doubt.c.  Finds the lookalikes, once `places` is set and while the names are the row. */
void hx_doubt_columns(hx_lattice_file *file);

/* Refuses the present row if a parameter that it needs is only in a lookalike. */
hamexp_status hx_doubt_lookalikes(hx_lattice_file *file, hx_element_kind kind);

/* Gives notes on the row that has just been added. */
void hx_doubt_row(hx_lattice_file *file, const hx_keyword *keyword);

/* Whether the present row is a bend whose field is not that of its angle; or a cavity that changes
 * the energy of a particle on the design orbit. */
bool hx_has_stray_field(const hx_lattice_file *file);
bool hx_accelerates(const hx_lattice_file *file);

/* orbit.c.  The header's DELTAP, in file->number; the row that has just been added; and the end. */
void hx_orbit_see_deltap(hx_lattice_file *file);
hamexp_status hx_orbit_see_row(hx_lattice_file *file);
void hx_orbit_finish(hx_lattice_file *file);

/* Appends why the table's matrices cannot be judged, if the orbit is too far off. */
void hx_orbit_object(hx_text *text, hx_lattice_file *file);

/* survey.c: what the file says of the line, beside the elements. */
hamexp_status hx_survey_header(hx_lattice_file *file, hx_span name, hx_span value);

/* For the row that has just been added. */
hamexp_status hx_survey_row(hx_lattice_file *file);
hamexp_status hx_survey_finish(hx_lattice_file *file);

#endif
