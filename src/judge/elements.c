#include "judge/elements.h"

#include "core/print.h"
#include "judge/figures.h"
#include "judge/report.h"

/* Those that fit a screen with the rest. */
#define SHOWN_FAULTS 10

static const hamexp_lattice *lattice_of(const hamexp_report *r)
{
    return hx_gauge_subject(&r->gauge)->lattice;
}

/* What else may have made a table fail; or NULL. */
static const char *advice(const hamexp_report *r)
{
    if (r->outcome != HAMEXP_FAILED || !r->is_of_file || !lattice_of(r)->claims.is_tfs)
        return NULL;
    return "A TFS table does not show field errors, misalignments, tapering, killed fringes, a "
           "cavity's fringe or a wire's current, though each changes MAD-X's matrices. Rule those "
           "out before you blame the code.";
}

static void print_point_json(hx_json *json, const char *key, const hamexp_report *r, slong row,
                             const hx_point *point)
{
    hx_text name = {0};
    hx_lattice_name(&name, lattice_of(r), row);
    hx_json_object(json, key, key ? HX_JSON_LINES : HX_JSON_INLINE);
    hx_json_text(json, "name", &name);
    hx_json_integer(json, "row", row + 1);
    hx_json_double(json, "s", point->label, HX_DOUBLE_DIGITS);
    hx_json_string(json, "grade", hx_grade_names[point->grade]);
    hx_json_double(json, "error", point->error, HX_FIGURE_DIGITS);
    hx_json_double(json, "default_tolerance", point->tolerance, HX_ROUGH_DIGITS);
    hx_json_string(json, "entry", hx_claim_name(r, point->value).text);
    hx_json_double(json, "ulp", point->ulp, HX_FIGURE_DIGITS);
    hx_json_double(json, "value", point->got, HX_DOUBLE_DIGITS);
    hx_json_double(json, "expected", point->truth, HX_DOUBLE_DIGITS);
    hx_json_end(json);
    hx_text_clear(&name);
}

static void print_faults_json(hx_json *json, const hamexp_report *r)
{
    hx_text name = {0};
    if (r->fault_count > 0)
        hx_lattice_name(&name, lattice_of(r), r->faults->row);
    hx_json_string(json, "worst_fault", r->fault_count > 0 ? hx_text_string(&name) : NULL);
    hx_text_clear(&name);
    hx_json_array(json, "faults", r->fault_count > 0 ? HX_JSON_LINES : HX_JSON_INLINE);
    for (const hx_fault *f = r->faults; f < r->faults + r->fault_count; f++)
        print_point_json(json, NULL, r, f->row, &f->step);
    hx_json_end(json);
}

void hx_print_elements_json(hx_json *json, const hamexp_report *r)
{
    hx_json_string(json, "first_failure", hamexp_report_first_failure(r));
    hx_print_errors_json(json, r);
    if (r->first >= 0)
        print_point_json(json, "first", r, r->first, &r->blamed);
    else
        hx_json_null(json, "first");
    print_point_json(json, "worst", r, r->worst_row, r->points + r->worst_row);
    hx_print_grades_json(json, r);
    hx_json_double(json, "digits", r->digits > 0 ? (double)r->digits : NAN, HX_FIGURE_DIGITS);
    hx_json_double(json, "unit_roundoff", hx_table_roundoff(r), HX_FIGURE_DIGITS);
    print_faults_json(json, r);
    hx_json_string(json, "advice", advice(r));
}

/* Beside what decides on it. */
static void print_error(hx_text *text, const hamexp_report *r, const hx_point *point)
{
    const double limit = r->demand.error_limit;
    hx_print_figure(text, "", point->error, HX_ROUGH_DIGITS);
    if (limit >= 0 && (point->error > limit || !r->demand.by_grade))
        hx_print_figure(text, ", where the limit is ", limit, HX_ROUGH_DIGITS);
    else if (point->standing == HX_FALLS_SHORT)
        hx_text_printf(text, " in norm, and is only %s", hx_grade_names[point->grade]);
    else if (point->grade >= HAMEXP_NORMWISE)
        hx_print_figure(text, ", where a stable code may have ", point->tolerance, HX_ROUGH_DIGITS);
}

static void print_point(hx_text *text, const char *title, const hamexp_report *r, slong row,
                        const hx_point *point)
{
    hx_text_printf(text, "\n%-19s", title);
    hx_lattice_describe(text, lattice_of(r), row);
    hx_print_figure(text, ", at s = ", point->label, HX_FIGURE_DIGITS);
    hx_text_put(text, "\n  error            ");
    print_error(text, r, point);
    hx_text_put(text, "\n  entry            ");
    hx_print_claim(text, r, point->value, point->got, point->truth);
}

static void print_faults(hx_text *text, const hamexp_report *r)
{
    hx_text_printf(text, "\n\nFaulty elements    %ld, each by its own %s", r->fault_count,
                   hx_report_function(r)->step ? "step" : "matrix");
    if (r->fault_count > SHOWN_FAULTS)
        hx_text_printf(text, "; the %d worst follow, and --json has all", SHOWN_FAULTS);
    for (slong k = 0; k < FLINT_MIN(r->fault_count, SHOWN_FAULTS); k++) {
        const hx_point *step = &r->faults[k].step;
        hx_text_put(text, "\n  ");
        hx_lattice_describe(text, lattice_of(r), r->faults[k].row);
        hx_text_put(text, ": error ");
        print_error(text, r, step);
        hx_text_put(text, "\n    ");
        hx_print_claim(text, r, step->value, step->got, step->truth);
    }
}

static void print_reading(hx_text *text, const hamexp_report *r)
{
    const hamexp_lattice *lattice = lattice_of(r);
    hx_text_printf(text, "read as %s", hx_report_function(r)->words);
    if (lattice->derivative.is_on)
        hx_text_printf(text, ", in its derivative by %s",
                       hx_parameter_names[lattice->derivative.parameter]);
    if (r->is_of_file && lattice->claims.orbit > 0)
        hx_print_figure(text, "\nOrbit              up to ", lattice->claims.orbit,
                        HX_ROUGH_DIGITS);
    if (r->digits == 0)
        return;
    hx_text_printf(text, "\nDigits             %ld, so it is judged with the unit roundoff",
                   r->digits);
    hx_print_figure(text, " ", hx_table_roundoff(r), HX_ROUGH_DIGITS);
    if (r->decimals > 0)
        hx_text_printf(text, ", and to %ld decimals", r->decimals);
    hx_text_put(text, "; print 17 for a sharper verdict");
}

void hx_print_elements(hx_text *text, const hamexp_report *r)
{
    print_reading(text, r);
    hx_print_grades(text, r);
    hx_print_figure(text, "\nLargest error      ", r->max_error, HX_ROUGH_DIGITS);
    hx_text_put(text, " in norm");
    if (r->gauge.form)
        hx_print_figure(text, "\nSymplectic defect  ", r->max_defect, HX_ROUGH_DIGITS);
    if (r->first >= 0) {
        const bool fails = r->points[r->first].standing >= HX_FALLS_SHORT;
        print_point(text, fails ? "First failure" : "First faulty step", r, r->first, &r->blamed);
    }
    if (r->worst_row != r->first)
        print_point(text, "Worst row", r, r->worst_row, r->points + r->worst_row);
    if (r->fault_count > 0)
        print_faults(text, r);
    if (advice(r))
        hx_text_printf(text, "\n\n%s", advice(r));
}
