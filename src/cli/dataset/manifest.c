/* One table a line: NAME COMMAND FILE OPTIONS... [family=F] [gap=G]. */
#include "cli/dataset/manifest.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* A rough limit, which keeps an endless file from filling the memory. */
#define LONGEST_MANIFEST (64U << 20)

#define READ_BLOCK 65536
#define BLANKS " \t"

/* The text after a prefix, or NULL if it has another start. */
static char *after(const char *prefix, char *text)
{
    const size_t length = strlen(prefix);
    return strncmp(text, prefix, length) == 0 ? text + length : NULL;
}

static hamexp_status load(manifest *m, const char *path)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    if (!file)
        return fail(HAMEXP_BAD_INPUT, "%s: cannot open: %s", path, strerror(errno));
    size_t got;
    do {
        m->text = resize(m->text, m->size + READ_BLOCK + 1);
        got = fread(m->text + m->size, 1, READ_BLOCK, file);
        m->size += got;
        m->text[m->size] = '\0';
    } while (got > 0 && m->size < LONGEST_MANIFEST);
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
    char *word = *at + strspn(*at, BLANKS);
    if (!*word || *word == '#')
        return NULL;
    char *in = word, *out = word;
    char quote = '\0'; /* the one that is open */
    for (; *in && (quote || !strchr(BLANKS, *in)); in++) {
        if (*in == quote)
            quote = '\0';
        else if (!quote && (*in == '"' || *in == '\''))
            quote = *in;
        else
            *out++ = *in;
    }
    *at = *in ? in + 1 : in;
    *out = '\0';
    if (quote)
        *unclosed = true;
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
    if (m->count == m->capacity) {
        m->capacity = 2 * m->capacity + 1;
        m->entries = resize(m->entries, m->capacity * sizeof(entry));
    }
    entry *e = m->entries + m->count;
    m->count++;
    *e = (entry){0};
    e->name = name;
    return e;
}

static void add_word(entry *e, char *word)
{
    const char *family = after("family=", word), *gap = after("gap=", word);
    if (family) {
        e->family = family;
    } else if (gap) {
        e->gap = gap;
    } else {
        e->words = resize(e->words, (size_t)(e->word_count + 2) * sizeof(char *));
        e->words[e->word_count++] = word;
        e->words[e->word_count] = NULL;
    }
}

static bool makes_table(const char *name)
{
    const hamexp_function *function = hamexp_function_find(name);
    return function && !hamexp_function_text(function, HAMEXP_TEXT_OPTION);
}

static hamexp_status refuse_line(void)
{
    char commands[256] = ""; /* room for dozens */
    for (size_t k = 0; hamexp_function_get(k); k++) {
        const char *name = hamexp_function_text(hamexp_function_get(k), HAMEXP_TEXT_NAME);
        const size_t length = strlen(commands);
        if (makes_table(name))
            snprintf(commands + length, sizeof commands - length, "%s%s", length ? "|" : "", name);
    }
    return fail(HAMEXP_BAD_INPUT, "a line is NAME %s FILE OPTIONS...", commands);
}

static hamexp_status parse_line(manifest *m, char *line, long number)
{
    bool unclosed = false;
    const char *name = next_word(&line, &unclosed);
    if (!name)
        return HAMEXP_OK;
    entry *e = manifest_add(m, format("%s", name));
    e->line = number;
    for (char *word = next_word(&line, &unclosed); word; word = next_word(&line, &unclosed))
        add_word(e, word);
    if (unclosed)
        return fail(HAMEXP_BAD_INPUT, "a quote is not closed");
    if (e->word_count < 2 || !makes_table(e->words[0]))
        return refuse_line();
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
    if (order != 0 || a->line == b->line)
        return order;
    return a->line < b->line ? -1 : 1;
}

static hamexp_status require_distinct(const manifest *m, const char *path)
{
    entry *sorted = resize(NULL, m->count * sizeof(entry));
    memcpy(sorted, m->entries, m->count * sizeof(entry));
    qsort(sorted, m->count, sizeof(entry), compare_names);
    hamexp_status status = HAMEXP_OK;
    for (size_t i = 1; i < m->count && !status; i++)
        if (strcmp(sorted[i].name, sorted[i - 1].name) == 0)
            status = fail(HAMEXP_BAD_INPUT, "%s, line %ld: the name '%s' is that of line %ld too",
                          path, sorted[i].line, sorted[i].name, sorted[i - 1].line);
    free(sorted);
    return status;
}

/* Ends the line in place, whatever its kind of end, and returns the next one. */
static char *cut_line(char *line)
{
    char *end = line + strcspn(line, "\r\n");
    if (!*end)
        return end;
    char *next = after("\r\n", end);
    *end = '\0';
    return next ? next : end + 1;
}

hamexp_status manifest_read(manifest *m, const char *path)
{
    *m = (manifest){0};
    hamexp_status status = load(m, path);
    if (status)
        return status;
    m->split = format("%s", m->text);
    char *line = after("\xef\xbb\xbf", m->split); /* a byte-order mark */
    if (!line)
        line = m->split;
    for (long number = 1; *line && !status; number++) {
        char *next = cut_line(line);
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
