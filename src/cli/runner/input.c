#include "cli/runner/input.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* Seventeen digits, from which the same double is read back. */
static void print_rows(FILE *stream, const double *numbers, size_t rows, size_t width)
{
    for (size_t k = 0; k < rows * width; k++) {
        if (numbers[k] == 0)
            fputc('0', stream);
        else
            fprintf(stream, "%.16e", numbers[k]);
        fputc((k + 1) % width == 0 ? '\n' : ' ', stream);
    }
}

void print_job_matrix(FILE *stream, const job *j)
{
    print_rows(stream, j->matrix, j->order, j->order * j->parts);
}

void print_job_operand(FILE *stream, const job *j)
{
    print_rows(stream, j->operand, j->order, j->columns * j->parts);
}

void print_job_taus(FILE *stream, const job *j)
{
    print_rows(stream, j->taus, j->count, 1);
}

void print_short(FILE *stream, const char *before, double x)
{
    char text[sizeof "-1.2345678901234567e-308"] = "";
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, x);
        if (strtod(text, NULL) == x)
            break;
    }
    fprintf(stream, "%s%s", before, text);
}

char *element_words(const hamexp_lattice *element, bool with_zeros)
{
    char *text = NULL;
    size_t size = 0;
    double value = 0;
    FILE *stream = checked(open_memstream(&text, &size));
    fputs(hamexp_lattice_keyword(element, 0), stream);
    print_short(stream, " ", hamexp_lattice_gamma(element));
    for (size_t k = 0; hamexp_lattice_parameter(&value, element, 0, k); k++) {
        if (value == 0 && !with_zeros)
            continue;
        fprintf(stream, " %s", hamexp_lattice_parameter(&value, element, 0, k));
        print_short(stream, "=", value);
    }
    fclose(stream);
    return checked(text);
}

void print_job(FILE *stream, const job *j)
{
    if (j->element) {
        char *words = element_words(j->element, true);
        fprintf(stream, "%s\n", words);
        free(words);
        return;
    }
    fprintf(stream, "%zu %zu", j->order, j->count);
    if (j->operand)
        fprintf(stream, " %zu", j->columns);
    fputc('\n', stream);
    print_job_matrix(stream, j);
    if (j->operand)
        print_job_operand(stream, j);
    print_job_taus(stream, j);
}

hamexp_status save_job(const char *stem, const char *ending, void (*print)(FILE *, const job *),
                       const job *j)
{
    char *path = format("%s%s", stem, ending);
    output out;
    hamexp_status status = output_open(&out, path);
    if (!status) {
        print(out.stream, j);
        status = output_close(&out, HAMEXP_OK);
    }
    free(path);
    return status;
}

char *shell_quote(const char *text)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./";
    static const char quote[] = "'\\''";
    if (*text && text[strspn(text, plain)] == '\0')
        return format("%s", text);
    char *word = resize(NULL, strlen(text) * strlen(quote) + sizeof "''");
    char *end = stpcpy(word, "'");
    for (; *text; text++) {
        if (*text == '\'')
            end = stpcpy(end, quote);
        else
            *end++ = *text;
    }
    stpcpy(end, "'");
    return word;
}

job job_of_case(const hamexp_case *problem)
{
    const hamexp_lattice *element = hamexp_subject_lattice(hamexp_case_subject(problem));
    if (element)
        return (job){.element = element};
    size_t of_matrix[2], of_taus[2], of_operand[2];
    const double *matrix = hamexp_case_input(of_matrix, problem, HAMEXP_INPUT_MATRIX);
    const double *taus = hamexp_case_input(of_taus, problem, HAMEXP_INPUT_TAUS);
    const double *operand = hamexp_case_input(of_operand, problem, HAMEXP_INPUT_OPERAND);
    const bool is_complex =
        hamexp_matrix_is_complex(hamexp_subject_matrix(hamexp_case_subject(problem)));
    return (job){.order = of_matrix[0],
                 .columns = of_operand[1],
                 .parts = is_complex ? 2 : 1,
                 .matrix = matrix,
                 .operand = operand,
                 .count = of_taus[0],
                 .taus = taus};
}
