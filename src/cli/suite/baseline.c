#include "cli/suite/baseline.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Only stops a wrong file from filling the memory.  A case takes about a kilobyte. */
#define MOST_BYTES ((size_t)256 << 20)

static hamexp_status read_stream(json_value *value, FILE *stream, const char *path)
{
    char *bytes = NULL;
    size_t size = 0, capacity = 0;
    while (size == capacity && size < MOST_BYTES) {
        capacity = 2 * capacity + BUFSIZ;
        bytes = resize(bytes, capacity + 1);
        size += fread(bytes + size, 1, capacity - size, stream);
    }
    bytes[size] = '\0';
    hamexp_status status = HAMEXP_OK;
    if (ferror(stream))
        status = fail(HAMEXP_BAD_INPUT, "%s: cannot read: %s", path, strerror(errno));
    else if (size >= MOST_BYTES)
        status = fail(HAMEXP_BAD_INPUT, "%s: is too long for a baseline", path);
    else if (size == 0)
        status = fail(HAMEXP_BAD_INPUT,
                      "%s: is empty; the shell's > empties a file before hamexp starts, so renew a "
                      "baseline with --json --output FILE",
                      path);
    else
        status = json_parse(value, bytes, size, path);
    free(bytes);
    return status;
}

/* Whether the outcome of a case is one of the four words. */
static bool read_result(case_result *result, const json_value *item)
{
    const char *word = json_string(item, "outcome");
    for (case_result r = CASE_FAILED; r <= CASE_KNOWN && word; r++) {
        if (strcmp(word, result_name(r)) == 0) {
            *result = r;
            return true;
        }
    }
    return false;
}

static hamexp_status check_shape(const json_value *baseline, const char *path)
{
    const json_value *cases = json_member(baseline, "cases", JSON_ARRAY);
    if (!cases || !json_string(baseline, "kind") || !json_string(baseline, "precision"))
        return fail(HAMEXP_BAD_INPUT,
                    "%s: is not the JSON of a suite, with \"kind\", \"precision\" and \"cases\"",
                    path);
    for (size_t i = 0; i < cases->count; i++) {
        case_result result = CASE_FAILED;
        if (!json_string(cases->items + i, "name") || !read_result(&result, cases->items + i))
            return fail(HAMEXP_BAD_INPUT,
                        "%s: case %zu needs one \"name\", and one \"outcome\" that is passed, "
                        "failed, inconclusive or known",
                        path, i + 1);
    }
    return HAMEXP_OK;
}

/* A case that failed by other rules may have been sound by these. */
static hamexp_status check_rules(const json_value *baseline, const scores *s)
{
    const struct {
        const char *key, *option, *value;
    } rules[] = {{"kind", "--kind", kind_name(s)},
                 {"precision", "--precision", precision_name(s)},
                 {"limit_ulp", "--max-ulp", s->max_ulp},
                 {"limit_error", "--max-error", s->max_error},
                 {"require", "--require", s->required}};
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++) {
        const char *stated = json_string(baseline, rules[i].key);
        const char *there = stated ? stated : "unset";
        const char *here = rules[i].value ? rules[i].value : "unset";
        if (strcmp(there, here) != 0)
            return fail(HAMEXP_BAD_INPUT, "%s: its run had %s %s, but this one has it %s",
                        s->baseline, rules[i].option, there, here);
    }
    return HAMEXP_OK;
}

hamexp_status baseline_read(json_value *baseline, const scores *s)
{
    *baseline = (json_value){0};
    FILE *stream = fopen(s->baseline, "rb");
    if (!stream)
        return fail(HAMEXP_BAD_INPUT, "%s: cannot open: %s", s->baseline, strerror(errno));
    hamexp_status status = read_stream(baseline, stream, s->baseline);
    fclose(stream);
    if (!status)
        status = check_shape(baseline, s->baseline);
    if (!status)
        status = check_rules(baseline, s);
    if (status)
        fail(status, "--baseline takes the --json of an earlier suite with the same options");
    return status;
}

/* In doubt a failure is new: if the name stands there twice, or stood for another problem. */
static bool failed_before(const outcome *c, const json_value *cases)
{
    bool failed = false;
    for (const json_value *item = cases->items; item < cases->items + cases->count; item++) {
        if (strcmp(json_string(item, "name"), c->name) != 0)
            continue;
        const char *fingerprint = json_string(item, "fingerprint");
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

void baseline_apply(scores *s, const json_value *baseline)
{
    const json_value *cases = json_member(baseline, "cases", JSON_ARRAY);
    for (outcome *c = s->cases; c < s->cases + s->count && cases->count > 0; c++) {
        if (!failed_before(c, cases))
            continue;
        c->mended = c->result == CASE_PASSED;
        if (c->result == CASE_FAILED)
            c->result = CASE_KNOWN;
    }
}
