#include "cli/child.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static const char *plot_terminal(const char *path)
{
    static const char *const terminals[][2] = {{".svg", "svg size 800,500 background 'white'"},
                                               {".png", "pngcairo size 800,500"},
                                               {".pdf", "pdfcairo"}};
    const char *ending = strrchr(path, '.');
    for (int i = 0; i < 3 && ending; i++)
        if (strcasecmp(ending, terminals[i][0]) == 0)
            return terminals[i][1];
    return NULL;
}

/* The script holds numbers and fixed words only; gnuplot never sees a name of the user's. */
static void write_script(FILE *script, const hamexp_report *result, const char *terminal)
{
    double tau = 0, error = 0, least = INFINITY, most = -INFINITY, top = 1e-13;
    fputs("$errors << END\n", script);
    for (size_t i = 0; hamexp_report_point(&tau, &error, result, i); i++) {
        fprintf(script, "%.17g %.6g %d\n", tau, fmax(fmin(error, 1e30), 1e-18), isinf(error) != 0);
        least = fmin(least, tau);
        most = fmax(most, tau);
        top = isinf(error) ? top : fmax(top, 10 * fmin(error, 1e30));
    }
    fprintf(script,
            "END\nset terminal %s noenhanced\nset logscale y\nset format y '%%.0e'\nset grid\nset "
            "key below\n"
            "set xlabel 'tau'\nset ylabel 'relative error (Frobenius)'\nset yrange [5e-19:%g]\n",
            terminal, 2 * top);
    if (least > 0 && most > 1000 * least)
        fputs("set logscale x\n", script);
    else if (least >= most)
        fprintf(script, "set xrange [%g:%g]\n", least - fabs(least) - 1, most + fabs(most) + 1);
    fprintf(script,
            "plot $errors using 1:($3 > 0 ? %g : $2):($3 > 0 ? 7 : 6) with points pointtype 7 "
            "linecolor "
            "variable "
            "title 'error (NaN in red, on top)', 2.0**-53 with lines dashtype 2 title 'rounding to "
            "a double'\n",
            top);
}

static hamexp_status plot(const char *path, const hamexp_report *result)
{
    scratch script;
    output out;
    hamexp_status status = scratch_open(&script, "plot");
    if (!status && !(status = output_open(&out, path))) {
        char program[] = "gnuplot", plain[] = "--default-settings", why[200];
        write_script(script.stream, result, plot_terminal(path));
        rewind(script.stream);
        const child_setup setup = {fileno(script.stream), fileno(out.stream), fileno(stderr), 120,
                                   1LL << 32};
        if (!run_child((char *[]){program, plain, NULL}, &setup, why, sizeof why))
            status =
                fail(HAMEXP_BAD_OUTPUT,
                     "%s: gnuplot %s; --plot needs gnuplot 5 (Debian: gnuplot-nox)", path, why);
        status = output_close(&out, status);
    }
    scratch_close(&script);
    return status;
}

static hamexp_status run(const invocation *call)
{
    const char *picture = option_value(call, "plot");
    if (picture && !plot_terminal(picture))
        return fail(HAMEXP_BAD_INPUT, "--plot: '%s' must end in .svg, .png or .pdf", picture);
    hamexp_report *result = NULL;
    const hamexp_status verdict =
        hamexp_check(&result, call->operands[0], call->operands[1], call->options, call->ctx);
    if (!result)
        return report(verdict, call->ctx);
    output out;
    hamexp_status status = output_open(&out, option_value(call, "output"));
    if (!status)
        status = output_close(
            &out,
            output_report(&out, hamexp_report_write(out.stream, result, call->options, call->ctx),
                          call->ctx));
    if (!status && picture)
        status = plot(picture, result);
    hamexp_report_free(result);
    return status ? status : verdict;
}

const command check_command = {
    "check",
    "MATRIX RESULTS",
    2,
    2,
    "measure the errors in another code's results",
    "Compare RESULTS with the true values.  They are rows as table or expm print them,\n"
    "in text, CSV or .npy; or a plain matrix, with --tau.  The matrix and tau are taken\n"
    "as doubles.  Without a tolerance, a row passes if its error is at most\n"
    "100 max(1, condition) 2^-53.",
    "hamexp check matrix.txt results.csv --max-ulp 4 --plot errors.png",
    {"max-ulp", "max-error", "tau", "json", "plot", "output", CLI_MATRIX_OPTIONS,
     CLI_LIMIT_OPTIONS},
    run,
};
