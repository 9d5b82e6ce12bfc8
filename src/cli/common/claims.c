/* The files that a command reads and writes.  Each is claimed before anything is written, so that
 * no output replaces an input or another output, by whatever path or link. */
#include "cli/common/cli.h"

#include <ctype.h>
#include <search.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* What parts the words of a shell command; and what encloses one that has such marks. */
#define SHELL_MARKS " \t\n;|&<>()'\"`="
#define SHELL_QUOTES "'\""

typedef struct {
    char *key;               /* the device and the inode; or the place of a file that is to come */
    char *read_as, *written; /* what messages call it; either may be NULL */
    char *place;             /* of a written file that is to be replaced by its name; or NULL */
} claim;

static void *claims;      /* a tree of tsearch */
static char *piped_input; /* what standard input is read as, or NULL */

static int compare_claims(const void *a, const void *b)
{
    return strcmp(((const claim *)a)->key, ((const claim *)b)->key);
}

/* "-" stands for the descriptor.  NULL for a terminal, a pipe or the like, which may well be both
 * an input and an output. */
static char *key_of(const char *path, int descriptor)
{
    struct stat info = {0};
    if (strcmp(path, "-") == 0) {
        fstat(descriptor, &info);
    } else if (stat(path, &info) != 0) {
        char *place = final_place(path);
        if (stat(place, &info) != 0)
            return place;
        free(place);
    }
    if (!S_ISREG(info.st_mode))
        return NULL;
    return format("%ju:%ju", (uintmax_t)info.st_dev, (uintmax_t)info.st_ino);
}

static claim *find_claim(const char *path, int descriptor)
{
    const claim wanted = {.key = *path ? key_of(path, descriptor) : NULL};
    if (!wanted.key)
        return NULL;
    claim *const *known = tfind(&wanted, &claims, compare_claims);
    if (known) {
        free(wanted.key);
        return *known;
    }
    claim *c = resize(NULL, sizeof *c);
    *c = wanted;
    checked(tsearch(c, &claims, compare_claims));
    return c;
}

static hamexp_status refuse(const char *name, const char *writer, const char *victim)
{
    return fail(HAMEXP_BAD_INPUT, "%s: the %s would replace the %s; give it another name", name,
                writer, victim);
}

hamexp_status claim_input(const char *path, const char *what)
{
    claim *c = find_claim(path, STDIN_FILENO);
    if (c && c->written)
        return refuse(strcmp(path, "-") == 0 ? "standard input" : path, c->written, what);
    if (c && !c->read_as)
        c->read_as = format("%s", what);
    return HAMEXP_OK;
}

hamexp_status claim_output(const char *path, const char *what)
{
    claim *c = find_claim(path, STDOUT_FILENO);
    if (!c)
        return HAMEXP_OK;
    if (c->read_as)
        return refuse(strcmp(path, "-") == 0 ? "standard output" : path, what, c->read_as);
    if (!c->written)
        c->written = format("%s", what);
    /* Outputs may share a descriptor, which takes them in turn; and hard links, which they part. */
    if (is_descriptor(path))
        return HAMEXP_OK;
    char *place = final_place(path);
    const bool is_taken = c->place && strcmp(c->place, place) == 0;
    free(c->place);
    c->place = place;
    return is_taken ? refuse(path, what, c->written) : HAMEXP_OK;
}

hamexp_status claim_renewal(const char *path, const char *what)
{
    claim *c = find_claim(path, STDIN_FILENO);
    if (c && c->read_as)
        return refuse(path, what, c->read_as);
    return claim_input(path, what);
}

void forget_claims(void)
{
    free(piped_input);
    piped_input = NULL;
    while (claims) {
        claim *c = *(claim **)claims;
        tdelete(c, &claims, compare_claims);
        free(c->key);
        free(c->read_as);
        free(c->written);
        free(c->place);
        free(c);
    }
}

const char *option_input(const invocation *call, const char *name)
{
    const char *value = option_value(call, name), *argument = NULL;
    if (!value || !hamexp_option_help(&argument, name) || !argument)
        return NULL;
    if (strcmp(argument, "FILE") == 0)
        return value;
    return *value == '@' ? value + 1 : NULL;
}

static hamexp_status claim_beside(const char *manifest, const char *name, const char *what)
{
    if (!manifest && strcmp(name, "-") == 0) {
        if (piped_input)
            return fail(HAMEXP_BAD_INPUT,
                        "standard input cannot hold both the %s and the %s; put one in a file",
                        piped_input, what);
        piped_input = format("%s", what);
    }
    char *path = manifest ? path_beside(manifest, name) : format("%s", name);
    const hamexp_status status = claim_input(path, what);
    free(path);
    return status;
}

/* An operand goes by its word in the help.  One that may be a folder is left to its command. */
static hamexp_status claim_operands(const invocation *call, const char *manifest)
{
    char *words = format("%s", call->command->operands), *rest = NULL;
    for (char *c = words; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    hamexp_status status = HAMEXP_OK;
    const char *const *operand = call->operands;
    for (const char *word = strtok_r(words, " []", &rest); word && !status;
         word = strtok_r(NULL, " []", &rest), operand++)
        if (*operand && !strstr(word, "dir"))
            status = claim_beside(manifest, *operand, word);
    free(words);
    return status;
}

hamexp_status claim_inputs(const invocation *call, const char *manifest)
{
    hamexp_status status = claim_operands(call, manifest);
    for (const char *const *name = call->command->options; *name && !status; name++) {
        const char *file = option_input(call, *name);
        char *what = format("file of --%s", *name);
        if (file)
            status = claim_beside(manifest, file, what);
        free(what);
    }
    return status;
}

/* What the code under test reads is not known, but its script or program is one of its words. */
static hamexp_status claim_code(const char *script, const char *marks)
{
    char *words = format("%s", script ? script : ""), *rest = NULL;
    hamexp_status status = HAMEXP_OK;
    for (const char *word = strtok_r(words, marks, &rest); word && !status;
         word = strtok_r(NULL, marks, &rest))
        if (access(word, F_OK) == 0)
            status = claim_input(word, "file that --command names");
    free(words);
    return status;
}

static hamexp_status claim_baseline(const char *name)
{
    char *path = path_beside("", name);
    const hamexp_status status = claim_input(path, "baseline");
    free(path);
    return status;
}

/* The shell's > has emptied its file already, and the reader of that says more. */
static bool is_emptied(const char *path)
{
    struct stat info;
    return strcmp(path, "-") == 0 && fstat(STDOUT_FILENO, &info) == 0 && info.st_size == 0;
}

static hamexp_status claim_report(const invocation *call)
{
    const char *path = option_value(call, "output"), *baseline = option_value(call, "baseline");
    if (!path)
        path = "-";
    if (!baseline || is_descriptor(path) || !same_file(path, baseline))
        return is_emptied(path) ? HAMEXP_OK : claim_output(path, "output");
    if (option_value(call, "json"))
        return HAMEXP_OK;
    return fail(HAMEXP_BAD_INPUT, "--output: %s is the baseline; to renew it, add --json", path);
}

hamexp_status claim_files(const invocation *call)
{
    static const char *const outputs[][2] = {
        {"plot", "plot"}, {"junit", "JUnit report"}, {"html", "page"}};
    hamexp_status status = claim_inputs(call, NULL);
    if (!status)
        status = claim_code(option_value(call, "command"), SHELL_MARKS);
    if (!status)
        status = claim_code(option_value(call, "command"), SHELL_QUOTES);
    if (!status && option_value(call, "baseline"))
        status = claim_baseline(option_value(call, "baseline"));
    if (!status)
        status = claim_report(call);
    for (size_t i = 0; i < sizeof outputs / sizeof *outputs && !status; i++)
        if (option_value(call, outputs[i][0]))
            status = claim_output(option_value(call, outputs[i][0]), outputs[i][1]);
    return status;
}
