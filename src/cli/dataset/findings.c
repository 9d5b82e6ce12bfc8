#include "cli/dataset/findings.h"

#include "cli/dataset/manifest.h"
#include "cli/runner/input.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The first line of the manifest, by which a later hunt knows it. */
#define HEADING "# The findings of hamexp hunt.  'hamexp suite DIR --command CMD' replays them.\n"

/* As in the reference dataset. */
#define DIGITS "50"

/* The name and the files of one finding. */
typedef struct {
    char *name, *matrix, *operand, *table;
} place;

static bool exists(const char *path)
{
    struct stat info;
    return lstat(path, &info) == 0;
}

static hamexp_status make_writable_folder(const char *path)
{
    char *inside = format("%s/.", path); /* which only a folder has */
    const bool is_ready =
        (mkdir(path, 0777) == 0 || errno == EEXIST) && access(inside, W_OK | X_OK) == 0;
    const int error = errno;
    free(inside);
    if (!is_ready)
        return fail(HAMEXP_BAD_OUTPUT, "%s: cannot write there: %s", path, strerror(error));
    return HAMEXP_OK;
}

static bool has_heading(const char *path)
{
    char line[sizeof HEADING] = "";
    FILE *file = fopen(path, "r");
    if (!file)
        return false;
    const bool matches = fgets(line, sizeof line, file) && strcmp(line, HEADING) == 0;
    fclose(file);
    return matches;
}

/* Leaves the manifest empty if there is none.  It is to be freed in any case. */
static hamexp_status read_earlier(manifest *earlier, const char *folder)
{
    char *path = format("%s/MANIFEST", folder);
    hamexp_status status = HAMEXP_OK;
    *earlier = (manifest){0};
    if (has_heading(path))
        status = manifest_read(earlier, path);
    else if (exists(path))
        status = fail(HAMEXP_BAD_INPUT,
                      "%s: is not that of a hunt, and would be replaced; give another --out", path);
    free(path);
    return status;
}

/* The dataset that is added to must stay whole. */
static hamexp_status claim_dataset(const char *folder, const manifest *earlier)
{
    char *path = format("%s/MANIFEST", folder);
    hamexp_status status = claim_renewal(path, "manifest");
    for (size_t i = 0; i < earlier->count && !status; i++) {
        char *table = format("%s/%s.txt", folder, earlier->entries[i].name);
        char *matrix = path_beside(path, earlier->entries[i].words[1]);
        status = claim_input(table, "table");
        if (!status)
            status = claim_input(matrix, "matrix");
        free(table);
        free(matrix);
    }
    free(path);
    return status;
}

hamexp_status prepare_findings_folder(const char *folder)
{
    if (!*folder)
        return fail(HAMEXP_BAD_INPUT, "--out: the name of the folder is empty");
    manifest earlier;
    hamexp_status status = read_earlier(&earlier, folder);
    if (!status)
        status = claim_dataset(folder, &earlier);
    manifest_free(&earlier);
    return status ? status : make_writable_folder(folder);
}

static void place_clear(place *p)
{
    free(p->name);
    free(p->matrix);
    free(p->operand);
    free(p->table);
}

static bool is_taken(const place *p, const manifest *earlier)
{
    for (size_t i = 0; i < earlier->count; i++)
        if (strcmp(earlier->entries[i].name, p->name) == 0)
            return true;
    return exists(p->matrix) || exists(p->operand) || exists(p->table);
}

static place free_place(const char *folder, const manifest *earlier)
{
    for (size_t number = 1;; number++) {
        place p = {.name = format("finding-%zu", number)};
        p.matrix = format("%s/matrices/%s.txt", folder, p.name);
        p.operand = format("%s/matrices/%s-with.txt", folder, p.name);
        p.table = format("%s/%s.txt", folder, p.name);
        if (!is_taken(&p, earlier))
            return p;
        place_clear(&p);
    }
}

/* As a matrix file has them, with a complex entry as one number. */
static hamexp_status save_matrix(const char *path, const double *x, size_t rows, size_t columns,
                                 size_t parts)
{
    output out;
    const hamexp_status status = output_open(&out, path);
    if (status)
        return status;
    for (size_t k = 0; k < rows * columns; k++, x += parts) {
        if (x[0] == 0)
            fputc('0', out.stream);
        else
            fprintf(out.stream, "%.16e", x[0]);
        if (parts == 2)
            fprintf(out.stream, "%+.16ej", x[1]);
        fputc((k + 1) % columns == 0 ? '\n' : ' ', out.stream);
    }
    return output_close(&out, HAMEXP_OK);
}

/* With the options of its line, as `dataset` would. */
static hamexp_status write_table(const place *p, const hamexp_subject *subject, const char *taus,
                                 hamexp_context *ctx)
{
    const char *const settings[][2] = {{"tau", taus}, {"input-as", "binary64"}, {"digits", DIGITS}};
    hamexp_options *options = checked(hamexp_options_new());
    hamexp_status status = HAMEXP_OK;
    for (size_t i = 0; i < sizeof settings / sizeof *settings && !status; i++)
        status = report(hamexp_options_set(options, settings[i][0], settings[i][1], ctx), ctx);
    if (!status)
        status = output_table(p->table, subject, options, ctx);
    hamexp_options_free(options);
    return status;
}

/* To be freed.  With an exponent, no two of them can be taken for a number with a decimal comma. */
static char *list_taus(const job *found)
{
    char *list = format(found->count > 1 ? "%.16e" : "%.17g", found->taus[0]);
    for (size_t k = 1; k < found->count; k++) {
        char *longer = format("%s,%.16e", list, found->taus[k]);
        free(list);
        list = longer;
    }
    return list;
}

static hamexp_status add_finding(FILE *list, const place *p, const hamexp_case *problem,
                                 hamexp_context *ctx)
{
    const hamexp_subject *subject = hamexp_case_subject(problem);
    const hamexp_function *function = hamexp_subject_function(subject);
    const char *option = hamexp_function_text(function, HAMEXP_TEXT_OPTION);
    const job found = job_of_case(problem);
    char *taus = list_taus(&found);
    hamexp_status status =
        save_matrix(p->matrix, found.matrix, found.order, found.order, found.parts);
    if (!status && found.operand)
        status = save_matrix(p->operand, found.operand, found.order, found.columns, found.parts);
    if (!status)
        status = write_table(p, subject, taus, ctx);
    fprintf(list, "%s %s matrices/%s.txt", p->name,
            hamexp_function_text(function, HAMEXP_TEXT_COMMAND), p->name);
    if (found.operand)
        fprintf(list, " --%s matrices/%s-with.txt", option ? option : "with", p->name);
    if (hamexp_subject_index(subject) >= 0)
        fprintf(list, " --index %d", hamexp_subject_index(subject));
    fprintf(list, " --tau %s --input-as binary64 --digits %s family=hunt\n", taus, DIGITS);
    free(taus);
    return status;
}

/* As a lattice file. */
static hamexp_status save_element(const char *path, const hamexp_lattice *element)
{
    output out;
    const hamexp_status status = output_open(&out, path);
    if (status)
        return status;
    double value = 0;
    size_t count = 0;
    print_short(out.stream, "@ GAMMA ", hamexp_lattice_gamma(element));
    while (hamexp_lattice_parameter(&value, element, 0, count))
        count++;
    if (strcmp(hamexp_lattice_parameter(&value, element, 0, count - 1), "PC") == 0) {
        print_short(out.stream, "\n@ PC ", value);
        count--;
    }
    fputs("\nKEYWORD", out.stream);
    for (size_t k = 0; k < count; k++)
        fprintf(out.stream, " %s", hamexp_lattice_parameter(&value, element, 0, k));
    fprintf(out.stream, "\n%s", hamexp_lattice_keyword(element, 0));
    for (size_t k = 0; k < count; k++) {
        hamexp_lattice_parameter(&value, element, 0, k);
        print_short(out.stream, " ", value);
    }
    fputc('\n', out.stream);
    return output_close(&out, HAMEXP_OK);
}

static hamexp_status add_element(FILE *list, const place *p, const hamexp_case *problem,
                                 const invocation *call)
{
    static const char *const options[] = {"coordinates", "derivative"};
    hamexp_status status = save_element(p->matrix, job_of_case(problem).element);
    if (!status)
        status = write_table(p, hamexp_case_subject(problem), "1", call->ctx);
    fprintf(list, "%s line matrices/%s.txt --each", p->name, p->name);
    for (size_t i = 0; i < sizeof options / sizeof *options; i++)
        if (option_value(call, options[i]))
            fprintf(list, " --%s %s", options[i], option_value(call, options[i]));
    fprintf(list, " --input-as binary64 --digits %s family=hunt\n", DIGITS);
    return status;
}

static hamexp_status add_all(FILE *list, const char *folder, const manifest *earlier,
                             const hamexp_findings *findings, const invocation *call)
{
    hamexp_status status = HAMEXP_OK;
    if (earlier->size == 0) {
        fputs(HEADING, list);
    } else {
        fwrite(earlier->text, 1, earlier->size, list);
        if (earlier->text[earlier->size - 1] != '\n')
            fputc('\n', list);
    }
    for (size_t i = 0; hamexp_findings_case(findings, i) && !status; i++) {
        place p = free_place(folder, earlier);
        const hamexp_case *problem = hamexp_findings_case(findings, i);
        status = job_of_case(problem).element ? add_element(list, &p, problem, call)
                                              : add_finding(list, &p, problem, call->ctx);
        place_clear(&p);
    }
    return status;
}

hamexp_status save_findings(const char *folder, const hamexp_findings *findings,
                            const invocation *call)
{
    if (!hamexp_findings_case(findings, 0))
        return HAMEXP_OK;
    char *matrices = format("%s/matrices", folder), *path = format("%s/MANIFEST", folder);
    manifest earlier;
    output out;
    hamexp_status status = read_earlier(&earlier, folder);
    if (!status)
        status = make_writable_folder(matrices);
    if (!status)
        status = output_open(&out, path);
    if (!status)
        status = output_close(&out, add_all(out.stream, folder, &earlier, findings, call));
    manifest_free(&earlier);
    free(matrices);
    free(path);
    return status;
}
