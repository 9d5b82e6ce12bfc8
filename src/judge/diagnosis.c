/* The sentence that says what a verdict means. */
#include "judge/report.h"

#include "core/ieee.h"
#include "core/print.h"

#include <float.h>
#include <math.h>

/* From here on, rounding the input costs four digits or more. */
#define ILL_CONDITIONED 1e4

/* Beyond this error, neither the precision nor the printing of tau is the first suspect.  A rough
 * choice, which affects only the sentence. */
#define SMALL_ERROR 1e-3

#define NOT_FINITE "The results hold NaN, or an infinity that is no overflow of the true value."
#define UNEXPLAINED                                                                                \
    "The code is unstable here, or wrong: the condition of the problem does not explain the "      \
    "error."

static const char *explain_slip(const hamexp_report *r)
{
    if (r->transposed && r->reversed)
        return "The results are transposed (column-major), or else the sign of tau is reversed: "
               "for this matrix the two look alike.";
    if (r->transposed)
        return "The results are transposed: print M row by row, not in column-major order.";
    if (r->reversed)
        return "The sign of tau is reversed: the results are those of exp(-F tau).";
    if (r->both_slips)
        return "The results are transposed (column-major), and the sign of tau is reversed.";
    return NULL;
}

/* Whether a sound code in single precision could have given the rows that are wrong as doubles. */
static bool looks_single(const hamexp_report *r)
{
    const double tolerance = ldexp(r->grading.norm_tolerance, DBL_MANT_DIG - FLT_MANT_DIG);
    return !hx_gauge_is_single(&r->gauge) && r->printed.are_singles &&
           r->printed.digits.used >= FLT_DIG && r->worst.error <= fmin(tolerance, SMALL_ERROR);
}

/* Whether the worst row could be right for a tau that was cut short in print, as its values were.
 */
static bool looks_cut_in_tau(const hamexp_report *r)
{
    const double tau_error =
        hx_printed_tau_error(&r->printed, hx_nearest_double(r->worst_place), &r->gauge.row.format);
    const double value_error = pow(10, 1 - (double)r->printed.digits.used) / 2;
    const double explained = value_error + r->grading.condition * tau_error;
    return tau_error > 0 && r->worst.error <= fmin(explained, SMALL_ERROR);
}

/* The code may have errors of its own, which can leave a small value with fewer right digits. */
static void explain_printing(hx_text *text, const hamexp_report *r)
{
    const bool by_digits = hx_printed_explains_digits(&r->printed);
    const hx_places *places = by_digits ? &r->printed.digits : &r->printed.decimals;
    const bool is_each_right = by_digits ? hx_printed_explains_digits(&r->printed_alone)
                                         : hx_printed_explains_decimals(&r->printed_alone);
    if (is_each_right)
        hx_text_printf(text, "The results are right to the %ld digits that they have",
                       places->used);
    else
        hx_text_printf(text, "The results have only %ld digits", places->used);
    hx_text_printf(text, "%s, which are too few to judge the code: print %d significant digits.",
                   by_digits ? "" : " after the point", hx_full_digits(r));
    const hx_places *alone = by_digits ? &r->printed_alone.digits : &r->printed_alone.decimals;
    if (!is_each_right)
        hx_text_printf(text, " %s is off by more than its last digit, though by little in norm.",
                       hx_claim_name(r, alone->poorest).text);
}

static void explain_short_tau(hx_text *text, const hamexp_report *r)
{
    hx_print_figure(
        text, "The results are wrong, unless tau was printed short: the worst row fits tau = ",
        r->meant_tau, DBL_DIG);
    hx_text_printf(text, ". Give tau with %d significant digits too.", hx_full_digits(r));
}

static void explain_wrong(hx_text *text, const hamexp_report *r)
{
    if (r->worst.non_finite)
        hx_text_put(text, NOT_FINITE);
    else if (explain_slip(r))
        hx_text_put(text, explain_slip(r));
    else if (hx_printed_explains_digits(&r->printed) || hx_printed_explains_decimals(&r->printed))
        explain_printing(text, r);
    else if (looks_cut_in_tau(r))
        hx_text_printf(text,
                       "The rows have only %ld digits; if tau was rounded to those too, that may "
                       "explain the error: print %d significant digits.",
                       r->printed.digits.used, hx_full_digits(r));
    else if (looks_single(r))
        hx_text_put(text, "The errors are within those of single precision: if the code works in "
                          "that, say so with --precision binary32.");
    else if (r->meant_tau != 0)
        explain_short_tau(text, r);
    else if (r->worst.error <= r->grading.norm_tolerance && hx_report_function(r)->sum)
        hx_text_put(
            text,
            "The x_k are wrong: the cancellation in their sum, or its condition number, "
            "would excuse the error, but the entries of the matrix fix them better than this.");
    else if (r->worst.error <= r->grading.norm_tolerance)
        hx_text_put(text, "The results are wrong: the condition number in norm would excuse the "
                          "error, but the entries of the matrix fix the answer better than this.");
    else
        hx_text_put(text, UNEXPLAINED);
}

/* "has the wrong sign", or the like; NULL if the entry that has lost most has a right digit left.
 */
static const char *name_ruin(const hx_lost *lost)
{
    if (lost->truth == 0)
        return "should be 0";
    if (lost->got != 0 && (lost->got < 0) != (lost->truth < 0))
        return "has the wrong sign";
    return fabs(lost->got - lost->truth) > HX_NO_DIGIT * fabs(lost->truth) ? "has no right digit"
                                                                           : NULL;
}

/* A sentence without its full stop, for any grade but the last two. */
static void describe_grade(hx_text *text, const hamexp_report *r, hamexp_grade grade)
{
    if (grade == HAMEXP_ROUNDED) {
        hx_text_put(text, "Every value is correctly rounded");
    } else if (grade == HAMEXP_ENTRYWISE) {
        hx_text_put(text, "Every value is as accurate as the rounding of the input allows");
    } else {
        hx_text_printf(text, "In norm the results are those of a stable code, but %s ",
                       hx_claim_name(r, r->lost.value).text);
        if (name_ruin(&r->lost))
            hx_text_printf(text, "%s, though the input does fix it", name_ruin(&r->lost));
        else
            hx_text_put(text, "has lost digits that the input does fix");
    }
}

static void explain_shortfall(hx_text *text, const hamexp_report *r)
{
    const hamexp_grade grade = hx_worst_grade(r, HAMEXP_NORMWISE);
    if (r->grading.grade == HAMEXP_INCONCLUSIVE && r->demand.by_grade &&
        r->demand.required < HAMEXP_NORMWISE) {
        hx_text_printf(
            text,
            "No digit is right in norm. A stable code may do no better on a problem so "
            "ill-conditioned, but the results miss what was asked for with the grade %s.",
            hx_grade_names[r->demand.required]);
    } else if (r->demand.by_grade && grade > r->demand.required) {
        describe_grade(text, r, grade);
        hx_text_printf(text, "; that is below the grade required, %s.",
                       hx_grade_names[r->demand.required]);
    } else if (hamexp_report_grade(r) == HAMEXP_WRONG) {
        hx_text_put(text, "The results miss the tolerance that was given.");
    } else {
        hx_text_put(text, "The results miss the tolerance that was given, though a stable code may "
                          "have such errors.");
    }
    if (hx_printed_explains_digits(&r->printed_short))
        hx_text_printf(text, " The results are right to the %ld digits that they have: print %d.",
                       r->printed_short.digits.used, hx_full_digits(r));
}

static void explain_pass(hx_text *text, const hamexp_report *r)
{
    if (!r->demand.by_grade && hamexp_report_grade(r) > HAMEXP_NORMWISE) {
        hx_text_put(text, "The results meet the tolerance that was given.");
        return;
    }
    const hamexp_grade grade = hx_worst_grade(r, HAMEXP_NORMWISE);
    const slong undecided = r->grades[HAMEXP_INCONCLUSIVE];
    const bool shows_condition = r->grading.condition >= ILL_CONDITIONED &&
                                 r->worst.error > ILL_CONDITIONED * r->gauge.unit_roundoff;
    describe_grade(text, r, grade);
    if (undecided > 0)
        hx_text_printf(text,
                       ", apart from %ld of the %ld rows, which %s too ill-conditioned to judge",
                       undecided, r->rows, undecided == 1 ? "is" : "are");
    else if (grade == HAMEXP_ENTRYWISE && shows_condition)
        hx_text_put(text, "; the problem is ill-conditioned, so a stable code may have this error");
    else if (r->worst.error > SMALL_ERROR && shows_condition)
        hx_text_put(text, ". Few digits are right, as the problem is ill-conditioned in norm; "
                          "--require entrywise asks for the others");
    hx_text_char(text, '.');
}

static void explain_undecided(hx_text *text, const hamexp_report *r)
{
    if (hx_report_function(r)->sum)
        hx_text_put(text, "No digit of the sum of x_k F^k is right, but it is so sensitive to "
                          "rounding that a stable code may do no better.");
    else
        hx_text_put(text, "No digit is right in norm, but the problem is so ill-conditioned that a "
                          "stable code may do no better.");
}

/* As a driver is given it, with no line around it and no name. */
static bool is_lone_element(const hamexp_report *r)
{
    return hx_report_function(r)->view == HX_OWN && r->rows == 1 && !r->is_of_file &&
           !hx_gauge_subject(&r->gauge)->lattice->rows->name[0];
}

/* The columns of a lattice's file are called RE11 to RE66. */
hx_name hx_claim_name(const hamexp_report *report, slong value)
{
    static const hx_naming naming = {.symbol = "RE", .joint = "", .indices = 2, .base = 1};
    hx_quantity quantity = *hx_gauge_quantity(&report->gauge);
    if (!hx_is_along_tau(report) && !is_lone_element(report))
        quantity.naming = &naming;
    return hx_value_name(&quantity, value);
}

void hx_print_claim(hx_text *text, const hamexp_report *report, slong value, double got,
                    double truth)
{
    const int digits = hx_is_along_tau(report) ? hx_full_digits(report) : DBL_DECIMAL_DIG;
    hx_text_put(text, hx_claim_name(report, value).text);
    hx_print_figure(text, " = ", got, digits);
    hx_print_figure(text, " for ", truth, digits);
}

static void explain_departure(hx_text *text, const hamexp_report *r)
{
    const hx_point *point = &r->blamed;
    const bool is_short = point->standing == HX_FALLS_SHORT && r->demand.by_grade &&
                          point->grade > r->demand.required;
    const bool is_ring = hx_report_function(r)->view == HX_ONE_TURN;
    if (is_short)
        hx_text_printf(text, "The code is only %s at ", hx_grade_names[point->grade]);
    else if (r->is_located)
        hx_text_put(text, "The code departs at ");
    else
        hx_text_put(text,
                    is_ring ? "The one-turn map is off at " : "The errors add up to a failure at ");
    hx_lattice_describe(text, hx_gauge_subject(&r->gauge)->lattice, r->first);
    hx_text_put(text, r->is_located || is_short ? ": " : ", but no one step shows why: ");
    hx_print_claim(text, r, point->value, point->got, point->truth);
    hx_text_char(text, '.');
}

static void name_conventions(hx_text *text, const hamexp_report *r)
{
    const char *before = " It would pass with";
    for (hx_convention c = HX_MADX; c < HX_CONVENTIONS; c++) {
        if ((r->conventions >> c & 1) == 0)
            continue;
        hx_text_printf(text, "%s --coordinates %s", before, hx_convention_names[c]);
        before = ", or with";
    }
    hx_text_put(text, r->conventions != 0 ? "." : "");
}

static void explain_elements(hx_text *text, const hamexp_report *r)
{
    static const char *const sentences[HX_GRADES] = {
        [HAMEXP_ROUNDED] = "Every value is correctly rounded.",
        [HAMEXP_ENTRYWISE] = "Every value is as accurate as the lattice's numbers allow.",
        [HAMEXP_NORMWISE] = "Every matrix is as accurate as the lattice's numbers allow, but small "
                            "entries have lost digits.",
        [HAMEXP_INCONCLUSIVE] = "Some rows have no right digit, but the last digits of the "
                                "lattice's numbers could do that."};
    if (r->outcome == HAMEXP_FAILED && !is_lone_element(r))
        explain_departure(text, r);
    else if (r->standing == HX_IS_WRONG)
        hx_text_put(text, r->worst.non_finite ? NOT_FINITE : UNEXPLAINED);
    else if (r->standing == HX_FALLS_SHORT)
        explain_shortfall(text, r);
    else if (!r->demand.by_grade && hamexp_report_grade(r) > HAMEXP_NORMWISE)
        explain_pass(text, r);
    else
        hx_text_put(text, sentences[hamexp_report_grade(r)]);
    if (r->outcome != HAMEXP_FAILED && r->lost.truth != 0 && name_ruin(&r->lost)) {
        hx_text_put(text, " At ");
        hx_lattice_describe(text, hx_gauge_subject(&r->gauge)->lattice, r->lost.row);
        hx_text_printf(text, ", %s %s.", hx_claim_name(r, r->lost.value).text, name_ruin(&r->lost));
    }
    name_conventions(text, r);
}

void hx_diagnose(hamexp_report *report)
{
    hamexp_report *r = report;
    hx_text *text = &r->diagnosis;
    text->length = 0;
    if (r->mismatch.length > 0)
        hx_text_put(text, hx_text_string(&r->mismatch));
    else if (!hx_is_along_tau(r))
        explain_elements(text, r);
    else if (r->outcome == HAMEXP_PASSED)
        explain_pass(text, r);
    else if (r->outcome == HAMEXP_UNDECIDED)
        explain_undecided(text, r);
    else if (r->layout_slip.length > 0)
        hx_text_put(text, hx_text_string(&r->layout_slip));
    else if (r->grading.grade == HAMEXP_WRONG)
        explain_wrong(text, r);
    else
        explain_shortfall(text, r);
    hx_text_string(text);
    hx_text_string(&r->layout); /* so that the printers find it terminated */
}
