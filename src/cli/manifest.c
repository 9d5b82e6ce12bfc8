/* One table a line: NAME table|expm MATRIX OPTIONS... [family=F] [gap=G]. */
#include "cli/manifest.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_MANIFEST (64U << 20)

static hamexp_status load(manifest *m, const char *path)
{
    FILE *file = strcmp(path, "-") ? fopen(path, "rbe") : stdin;
    if (!file)
        return fail(HAMEXP_BAD_INPUT, "%s: cannot open: %s", path, strerror(errno));
    for (size_t step = 1; step > 0 && m->size < LONGEST_MANIFEST; m->size += step) {
        m->text = resize(m->text, m->size + 65537);
        step = fread(m->text + m->size, 1, 65536, file);
        m->text[m->size + step] = '\0';
    }
    hamexp_status status = HAMEXP_OK;
    if (ferror(file))
        status = fail(HAMEXP_BAD_INPUT, "%s: cannot read: %s", path, strerror(errno));
    else if (strlen(m->text) < m->size)
        status = fail(HAMEXP_BAD_INPUT, "%s: is binary or UTF-16; save a manifest as UTF-8", path);
    else if (m->size >= LONGEST_MANIFEST)
        status = fail(HAMEXP_LIMIT, "%s: is longer than the limit of 64 MiB", path);
    if (file != stdin)
        fclose(file);
    return status;
}

/* Cuts the next word out of a line, in place.  Quotes keep spaces; nothing else is special. */
static char *next_word(char **at, bool *unclosed)
{
    char *in = *at + strspn(*at, " \t"), *word = in, *out = in, quote = 0;
    if (!*in || *in == '#')
        return NULL;
    for (; *in && (quote || !strchr(" \t", *in)); in++) {
        if (quote ? *in == quote : *in == '"' || *in == '\'')
            quote = (char)(quote ? 0 : *in);
        else
            *out++ = *in;
    }
    *at = in + (*in != '\0');
    *out = '\0';
    *unclosed |= quote != 0;
    return word;
}

/* A name stays below the folder, and clear of the temporary files, which start with a dot. */
static bool is_safe_name(const char *name)
{
    for (const char *part = name;; part += strcspn(part, "/") + 1) {
        if (!*part || *part == '/' || *part == '.')
            return false;
        if (!strchr(part, '/'))
            return true;
    }
}

entry *manifest_add(manifest *m, char *name)
{
    if ((m->count & (m->count - 1)) == 0)
        m->entries = resize(m->entries, (2 * m->count + 1) * sizeof(entry));
    m->entries[m->count] = (entry){0};
    m->entries[m->count].name = name;
    return m->entries + m->count++;
}

static hamexp_status parse_line(manifest *m, char *line, long number)
{
    bool unclosed = false;
    const char *name = next_word(&line, &unclosed);
    if (!name)
        return HAMEXP_OK;
    entry *e = manifest_add(m, format("%s", name));
    e->line = number;
    for (char *word; (word = next_word(&line, &unclosed));) {
        if (strncmp(word, "family=", 7) == 0) {
            e->family = word + 7;
        } else if (strncmp(word, "gap=", 4) == 0) {
            e->gap = word + 4;
        } else {
            e->words = resize(e->words, (size_t)(e->word_count + 2) * sizeof(char *));
            e->words[e->word_count++] = word;
            e->words[e->word_count] = NULL;
        }
    }
    if (unclosed)
        return fail(HAMEXP_BAD_INPUT, "a quote is not closed");
    if (e->word_count < 2 ||
        (strcmp(e->words[0], "table") != 0 && strcmp(e->words[0], "expm") != 0))
        return fail(HAMEXP_BAD_INPUT, "a line is NAME table|expm MATRIX OPTIONS...");
    if (!is_safe_name(name))
        return fail(HAMEXP_BAD_INPUT,
                    "the name '%s' must be a relative path, with no part that starts with a dot",
                    name);
    return HAMEXP_OK;
}

static int compare_names(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    const int order = strcmp(a->name, b->name);
    return order ? order : (a->line > b->line) - (a->line < b->line);
}

static hamexp_status require_distinct(const manifest *m, const char *path)
{
    entry *sorted =
        memcpy(resize(NULL, m->count * sizeof(entry)), m->entries, m->count * sizeof(entry));
    qsort(sorted, m->count, sizeof(entry), compare_names);
    hamexp_status status = HAMEXP_OK;
    for (size_t i = 1; i < m->count && !status; i++)
        if (strcmp(sorted[i].name, sorted[i - 1].name) == 0)
            status = fail(HAMEXP_BAD_INPUT, "%s, line %ld: the name '%s' is that of line %ld too",
                          path, sorted[i].line, sorted[i].name, sorted[i - 1].line);
    free(sorted);
    return status;
}

hamexp_status manifest_read(manifest *m, const char *path)
{
    *m = (manifest){0};
    hamexp_status status = load(m, path);
    if (status)
        return status;
    m->split = format("%s", m->text);
    char *line = m->split + (strncmp(m->split, "\xef\xbb\xbf", 3) == 0 ? 3 : 0);
    for (long number = 1; *line && !status; number++) {
        char *end = line + strcspn(line, "\r\n");
        char *next = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
        *end = '\0';
        set_place(path, number);
        status = parse_line(m, line, number);
        line = next;
    }
    set_place(NULL, 0);
    if (!status && m->count == 0)
        return fail(HAMEXP_BAD_INPUT, "%s: names no table", path);
    return status ? status : require_distinct(m, path);
}

void manifest_free(manifest *m)
{
    for (size_t i = 0; i < m->count; i++) {
        free(m->entries[i].name);
        free(m->entries[i].path);
        free(m->entries[i].words);
    }
    free(m->entries);
    free(m->text);
    free(m->split);
}
