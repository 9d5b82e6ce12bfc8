/* The orbit about which a lattice file has its matrices, and what has made it. */
#include "core/ieee.h"
#include "core/print.h"
#include "read/lattice_file.h"

#include <math.h>

/* In metres or radians.  An orbit below the first changes no matrix by more than its rounding does.
 * Up to the second it is allowed for, which leaves a verdict some eight digits. */
#define ORBIT_ROUNDING 0x1p-46
#define MOST_ORBIT 1e-10

/* A kick that could grow to that.  A rough choice, which affects only the message. */
#define LEAST_KICK 1e-13

#define SHOWN_DIGITS 3

enum { DELTAP = HX_COORDINATES };

/* `row` is -1 for the header.  Returns whether this is the first offset that is too large. */
static bool see_offset(hx_lattice_file *file, int coordinate, slong row)
{
    hx_orbit *orbit = &file->orbit;
    const double size = fabs(hx_nearest_double(file->number.re));
    orbit->greatest = fmax(orbit->greatest, size);
    if (orbit->where.length > 0 || size <= MOST_ORBIT)
        return false;
    hx_text_printf(
        &orbit->where, "%s = %s %s", hx_lattice_column_name(HX_ORBIT_COLUMN + coordinate).text,
        hx_brief_of(file->number.re, SHOWN_DIGITS).text, row < 0 ? "in the header" : "at ");
    if (row >= 0)
        hx_lattice_describe(&orbit->where, file->lattice, row);
    if (coordinate == DELTAP && orbit->cause.length == 0)
        hx_text_put(&orbit->cause, "set DELTAP to 0");
    return true;
}

void hx_orbit_see_deltap(hx_lattice_file *file)
{
    see_offset(file, DELTAP, -1);
}

static bool is_kicker(const hx_lattice_file *file)
{
    const hx_span word = hx_lattice_cell(file, HX_KEYWORD_COLUMN);
    return hx_span_ends(word, "KICKER") || hx_span_is(word, "ELSEPARATOR");
}

/* How the present row makes an orbit, or NULL.  A ring's orbit is everywhere, so its start tells
 * nothing. */
static const char *find_cause(const hx_lattice_file *file, const double *now, bool starts_here)
{
    const double *last = file->orbit.last;
    const double kick = hypot(now[HX_PX] - last[HX_PX], now[HX_PY] - last[HX_PY]);
    const bool has_orbit = file->orbit.greatest > LEAST_KICK;
    if (has_orbit && hx_accelerates(file))
        return "a cavity whose phase changes the energy; set its LAG to 0 or 0.5, or turn it off";
    if (has_orbit && hx_has_stray_field(file))
        return "a bend whose K0L is not its ANGLE; leave out its K0";
    if (is_kicker(file) && kick > LEAST_KICK)
        return "which kicks the beam; turn off the kickers";
    if (starts_here && file->lattice->row_count > 1)
        return "as a misalignment, a field error or radiation would; turn those off";
    return NULL;
}

hamexp_status hx_orbit_see_row(hx_lattice_file *file)
{
    hx_orbit *orbit = &file->orbit;
    const slong row = file->lattice->row_count - 1;
    double now[DELTAP + 1] = {0};
    bool starts_here = false;
    for (int z = 0; z <= DELTAP; z++) {
        const hx_span text = hx_lattice_cell(file, HX_ORBIT_COLUMN + z);
        if (text.length == 0)
            continue;
        const hamexp_status status =
            hx_lattice_number(file, text, hx_lattice_column_name(HX_ORBIT_COLUMN + z).text, 0);
        if (status)
            return status;
        now[z] = hx_nearest_double(file->number.re);
        if (see_offset(file, z, row))
            starts_here = true;
    }
    const char *cause = orbit->cause.length == 0 ? find_cause(file, now, starts_here) : NULL;
    if (cause) {
        hx_text_put(&orbit->cause, "it is made by ");
        hx_lattice_describe(&orbit->cause, file->lattice, row);
        hx_text_printf(&orbit->cause, ", %s", cause);
    }
    memcpy(orbit->last, now, sizeof now);
    return HAMEXP_OK;
}

void hx_orbit_object(hx_text *text, hx_lattice_file *file)
{
    hx_orbit *orbit = &file->orbit;
    if (orbit->where.length == 0)
        return;
    hx_text_printf(text,
                   "the table's matrices are about another orbit than the design orbit (%s), and "
                   "cannot be judged; %s",
                   hx_text_string(&orbit->where),
                   orbit->cause.length > 0
                       ? hx_text_string(&orbit->cause)
                       : "start the line on that, or in a ring turn off the errors and radiation");
}

void hx_orbit_finish(hx_lattice_file *file)
{
    hx_orbit *orbit = &file->orbit;
    if (orbit->where.length > 0) {
        hx_note(file->ctx,
                "%s: the table has another orbit than the design orbit (%s); the true matrices "
                "are those about the design orbit",
                file->lattice->source, hx_text_string(&orbit->where));
    } else if (orbit->greatest > ORBIT_ROUNDING) {
        hx_text size = {0};
        hx_print_figure(&size, "", orbit->greatest, SHOWN_DIGITS);
        hx_note(file->ctx,
                "%s: the table's orbit is up to %s from the design orbit; a verdict allows for "
                "that, and is so much less sharp",
                file->lattice->source, hx_text_string(&size));
        hx_text_clear(&size);
        file->lattice->claims.orbit = orbit->greatest;
    }
}
