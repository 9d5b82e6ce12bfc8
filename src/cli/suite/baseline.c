#include "cli/suite/baseline.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *const keys[KEYS] = {"kind", "precision", "limit_ulp",   "limit_error", "require",
                                       "name", "outcome",   "fingerprint", "cases"};

/* The depths of the items that are read. */
enum { IN_RUN = 1, IN_CASES, IN_CASE };

static void add_member(members *m, hamexp_json_type type, const char *key, const char *text)
{
    for (int k = 0; k < KEYS; k++) {
        if (strcmp(key, keys[k]) != 0)
            continue;
        m->times[k]++;
        free(m->texts[k]);
        m->texts[k] = m->times[k] == 1 && type == HAMEXP_JSON_STRING ? format("%s", text) : NULL;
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

/* In doubt a failure is new: if the name stands there twice, or stood for another problem. */
static bool failed_before(const outcome *c, const baseline *b)
{
    bool failed = false;
    for (size_t i = 0; i < b->count; i++) {
        const members *item = b->cases + i;
        if (strcmp(item->texts[KEY_NAME], c->name) != 0)
            continue;
        const char *fingerprint = item->texts[KEY_FINGERPRINT];
        if (fingerprint && strcmp(fingerprint, c->fingerprint) != 0) {
            fail(HAMEXP_OK, "note: %s has another matrix or other tau in the baseline", c->name);
            continue;
        }
        case_result result = CASE_PASSED;
        read_result(&result, item);
        if (!has_failed(result))
            return false;
        failed = true;
    }
    return failed;
}

void baseline_apply(scores *s, const baseline *b)
{
    for (outcome *c = s->cases; c < s->cases + s->count; c++) {
        if (!failed_before(c, b))
            continue;
        c->mended = c->result == CASE_PASSED;
        if (c->result == CASE_FAILED)
            c->result = CASE_KNOWN;
    }
}
