#include "cli/suite/baseline.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *const keys[KEYS] = {
    "kind",        "precision", "limit_ulp", "limit_error", "require", "name",     "outcome",
    "fingerprint", "cases",     "measured",  "rows",        "error",   "max_error"};

/* The error of one fault moves by a few times with the machine and the compiler, but not by this.
 */
#define WORSE_FACTOR 100

/* The depths of the items that are read. */
enum { IN_RUN = 1, IN_CASES, IN_CASE };

static void add_member(members *m, hamexp_json_type type, const char *key, const char *text)
{
    for (int k = 0; k < KEYS; k++) {
        if (strcmp(key, keys[k]) != 0)
            continue;
        m->times[k]++;
        free(m->texts[k]);
        const hamexp_json_type wanted = k < STRING_KEYS ? HAMEXP_JSON_STRING : HAMEXP_JSON_WORD;
        m->texts[k] = m->times[k] == 1 && type == wanted ? format("%s", text) : NULL;
    }
}

static hamexp_status take_item(hamexp_json_type type, size_t depth, const char *key,
                               const char *text, void *data)
{
    baseline *b = data;
    if (depth == IN_RUN) {
        add_member(&b->run, type, key, text);
        b->is_in_cases = type == HAMEXP_JSON_ARRAY && strcmp(key, keys[KEY_CASES]) == 0;
        b->has_cases = b->has_cases || b->is_in_cases;
    } else if (b->is_in_cases && depth == IN_CASES && type != HAMEXP_JSON_END) {
        b->cases = resize(b->cases, (b->count + 1) * sizeof *b->cases);
        b->cases[b->count++] = (members){0};
    } else if (b->is_in_cases && depth == IN_CASE) {
        add_member(b->cases + b->count - 1, type, key, text);
    }
    return HAMEXP_OK;
}

void baseline_clear(baseline *b)
{
    for (int k = 0; k < KEYS; k++) {
        free(b->run.texts[k]);
        for (size_t i = 0; i < b->count; i++)
            free(b->cases[i].texts[k]);
    }
    free(b->cases);
}

/* Whether the outcome of a case is one of the four words. */
static bool read_result(case_result *result, const members *item)
{
    const char *word = item->texts[KEY_OUTCOME];
    for (case_result r = CASE_FAILED; r <= CASE_KNOWN && word; r++) {
        if (strcmp(word, result_name(r)) == 0) {
            *result = r;
            return true;
        }
    }
    return false;
}

static hamexp_status check_shape(const baseline *b, const char *path)
{
    char *const *texts = b->run.texts;
    if (!b->has_cases || b->run.times[KEY_CASES] > 1 || !texts[KEY_KIND] || !texts[KEY_PRECISION])
        return fail(HAMEXP_BAD_INPUT,
                    "%s: is not the JSON of a suite, with \"kind\", \"precision\" and \"cases\"",
                    path);
    for (size_t i = 0; i < b->count; i++) {
        case_result result = CASE_FAILED;
        if (!b->cases[i].texts[KEY_NAME] || !read_result(&result, b->cases + i))
            return fail(HAMEXP_BAD_INPUT,
                        "%s: case %zu needs one \"name\", and one \"outcome\" that is passed, "
                        "failed, inconclusive or known",
                        path, i + 1);
    }
    return HAMEXP_OK;
}

/* A case that failed by other rules may have been sound by these. */
static hamexp_status check_rules(const baseline *b, const scores *s)
{
    const struct {
        const char *option, *value;
    } rules[RULE_KEYS] = {[KEY_KIND] = {"--kind", kind_name(s)},
                          [KEY_PRECISION] = {"--precision", precision_name(s)},
                          [KEY_ULP] = {"--max-ulp", s->max_ulp},
                          [KEY_ERROR] = {"--max-error", s->max_error},
                          [KEY_REQUIRE] = {"--require", s->required}};
    for (size_t i = 0; i < RULE_KEYS; i++) {
        const char *there = b->run.texts[i] ? b->run.texts[i] : "unset";
        const char *here = rules[i].value ? rules[i].value : "unset";
        if (strcmp(there, here) != 0)
            return fail(HAMEXP_BAD_INPUT, "%s: its run had %s %s, but this one has it %s",
                        s->baseline, rules[i].option, there, here);
    }
    return HAMEXP_OK;
}

static hamexp_status read_file(baseline *b, const char *path, hamexp_context *ctx)
{
    struct stat info;
    if (stat(path, &info) == 0 && S_ISREG(info.st_mode) && info.st_size == 0)
        return fail(HAMEXP_BAD_INPUT,
                    "%s: is empty; the shell's > empties a file before hamexp starts, so renew a "
                    "baseline with --json --output FILE",
                    path);
    char *file = path_beside("", path);
    const hamexp_status status = report(hamexp_json_read(file, take_item, b, ctx), ctx);
    free(file);
    return status;
}

hamexp_status baseline_read(baseline *b, const scores *s, hamexp_context *ctx)
{
    hamexp_status status = read_file(b, s->baseline, ctx);
    if (!status)
        status = check_shape(b, s->baseline);
    if (!status)
        status = check_rules(b, s);
    if (status)
        fail(status, "--baseline takes the --json of an earlier suite with the same options");
    return status;
}

/* NaN for null, and where an older release did not write it. */
static double figure_of(const members *item, int key)
{
    const char *word = item->texts[key] ? item->texts[key] : "";
    char *end = NULL;
    const double value = strtod(word, &end);
    return end == word ? NAN : value;
}

/* A NaN of now is the worst error, and one of before tells nothing. */
static bool has_grown(double now, double before)
{
    return isfinite(before) && (isnan(now) || (now > 0 && now >= WORSE_FACTOR * before));
}

/* How a case that fails or is inconclusive has grown worse, or NULL. */
static const char *decline(const outcome *c, const members *item, case_result before)
{
    const char *measured = item->texts[KEY_MEASURED];
    if (!c->measured)
        return measured && strcmp(measured, "false") == 0 ? NULL : "it had a result";
    if ((double)c->rows < figure_of(item, KEY_ROWS))
        return "it had more rows";
    /* Once the rows that failed are mended, an inconclusive one is the worst. */
    const bool is_other_row = has_failed(before) && c->result == CASE_INCONCLUSIVE;
    if (has_grown(c->max_error, figure_of(item, KEY_MAX_ERROR)) ||
        (!is_other_row && has_grown(c->error, figure_of(item, KEY_WORST_ERROR))))
        return "its error was a hundredth of this, or less";
    return NULL;
}

static void add_remark(char **text, const char *remark)
{
    char *longer = format("worse than in the baseline, where %s: %s", remark, *text);
    free(*text);
    *text = longer;
}

/* In doubt a failure is new: if the name stands there twice, or stood for another problem. */
static void compare_case(outcome *c, const baseline *b)
{
    size_t failed = 0, others = 0;
    const char *worse = NULL;
    for (const members *item = b->cases; item < b->cases + b->count; item++) {
        if (strcmp(item->texts[KEY_NAME], c->name) != 0)
            continue;
        const char *fingerprint = item->texts[KEY_FINGERPRINT];
        if (fingerprint && strcmp(fingerprint, c->fingerprint) != 0) {
            fail(HAMEXP_OK, "note: %s has another matrix or other tau in the baseline", c->name);
            continue;
        }
        case_result before = CASE_PASSED;
        read_result(&before, item);
        if (has_failed(before))
            failed++;
        else
            others++;
        if (!worse)
            worse = decline(c, item, before);
    }
    const bool failed_before = failed > 0 && others == 0;
    const bool is_known = failed_before && c->result == CASE_FAILED;
    c->mended = failed_before && c->result == CASE_PASSED;
    if (worse && (is_known || c->result == CASE_INCONCLUSIVE)) {
        c->result = CASE_FAILED;
        add_remark(&c->details, worse);
        add_remark(&c->message, worse);
    } else if (is_known) {
        c->result = CASE_KNOWN;
    }
}

void baseline_apply(scores *s, const baseline *b)
{
    bool has_any_result = false;
    for (size_t i = 0; i < s->count; i++)
        has_any_result = has_any_result || s->cases[i].measured;
    if (!has_any_result && s->count > 0)
        print_note("no case gave a result, so the baseline excuses none; check --command", NULL);
    for (size_t i = 0; i < s->count && has_any_result; i++)
        compare_case(s->cases + i, b);
}
