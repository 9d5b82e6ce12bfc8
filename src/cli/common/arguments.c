/* A command's help, and the parsing of its options. */
#include "cli/common/cli.h"

#include <ctype.h>
#include <getopt.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Where the help of an option starts, beyond the longest name; and the width of a terminal. */
#define HELP_COLUMN 27
#define HELP_WIDTH 80

/* Larger counts are taken as these: the first fits int64_t, the second is a rough choice. */
#define LARGEST_COUNT 0x1p62
#define MOST_THREADS 1024

/* The options that only the program knows.  The library declares the others. */
static const option_spec program_options[] = {
    {"out", "DIR", "the folder of the tables"},
    {"shard", "I/N", "only every Nth table, from number I on; I counts from 0"},
    {"plot", "FILE", "draw the error against tau, as .svg, .png or .pdf"},
    {"command", "CMD", "the code under test, as a shell command"},
    {"persistent", NULL, "start CMD once, and give it the problems on standard input"},
    {"jobs", "J", "run J copies of CMD side by side (default 1)"},
    {"check", NULL, "judge the table's own columns RE11 ... RE66"},
    {"timeout", "SECONDS", "the time limit of each answer (default 30)"},
    {"only", "PATTERN",
     "only the case of this name; or those whose names hold PATTERN, or match it with * and ?"},
    {"keep", "DIR", "keep each case's input, output and standard error"},
    {"baseline", "FILE", "the --json of an earlier run: only a new or a far worse failure fails"},
    {"junit", "FILE", "write a JUnit report"},
    {"html", "FILE", "write a page with plots"},
    {"output", "FILE", "write to FILE, which appears whole or not at all"},
    {"method", "ROUTE", "auto (default), spectral, direct or series: all agree"},
    {"threads", "T",
     "at most T threads (default: OMP_NUM_THREADS, or the processors allowed): the same values"},
    {"max-bits", "BITS", "limit the working precision"},
    {"max-memory", "SIZE", "limit the estimated memory: bytes, or 500M, 8G"},
};

static option_spec find_spec(const command *c, const char *name)
{
    for (const option_spec *own = c->own_help; own->name; own++)
        if (strcmp(own->name, name) == 0)
            return *own;
    for (size_t i = 0; i < sizeof program_options / sizeof *program_options; i++)
        if (strcmp(program_options[i].name, name) == 0)
            return program_options[i];
    option_spec spec = {.name = name};
    spec.help = hamexp_option_help(&spec.argument, name);
    return spec;
}

static void print_option(option_spec spec)
{
    const char *letter = strcmp(spec.name, "output") == 0 ? "-o," : "";
    int column = printf("  %3s --%s %s", letter, spec.name, spec.argument ? spec.argument : "");
    for (const char *word = spec.help; *word; word += strspn(word, " ")) {
        const int length = (int)strcspn(word, " ");
        if (column + 1 + length > HELP_WIDTH) {
            putchar('\n');
            column = 0;
        }
        const int gap = column < HELP_COLUMN ? HELP_COLUMN - column : 1;
        column += printf("%*s%.*s", gap, "", length, word);
        word += length;
    }
    putchar('\n');
}

static void print_help(const command *c)
{
    printf("Usage: hamexp %s%s%s [OPTION]...\n%s\n", c->name, *c->operands ? " " : "", c->operands,
           c->description);
    if (c->remark)
        puts(c->remark);
    puts("\nOptions:");
    for (const char *const *name = c->options; *name; name++)
        print_option(find_spec(c, *name));
    printf("  -h, --help               show this help\n\nExample:\n  %s\n", c->example);
}

const char *option_value(const invocation *call, const char *name)
{
    for (int i = 0; call->command->options[i]; i++)
        if (strcmp(call->command->options[i], name) == 0)
            return call->values[i];
    return NULL;
}

bool to_count(uint64_t *count, double value)
{
    if (!(value >= 0) || value > floor(value))
        return false;
    *count = (uint64_t)fmin(value, LARGEST_COUNT);
    return true;
}

/* Bytes, or a number with a unit such as G, GB or GiB, each a power of 1024; otherwise NaN. */
static double parse_size(const char *text)
{
    static const char prefixes[] = "KMGT";
    double bytes = hamexp_parse_double(text);
    if (!isnan(bytes))
        return bytes;
    const char *unit = text + strcspn(text, "KMGTBkmgt");
    char *number = format("%.*s", (int)(unit - text), text);
    bytes = hamexp_parse_double(number);
    free(number);
    const char *prefix = *unit ? strchr(prefixes, toupper((unsigned char)*unit)) : NULL;
    if (prefix) {
        const int power = (int)(prefix - prefixes) + 1;
        bytes = floor(ldexp(bytes, 10 * power));
        unit += unit[1] == 'i' ? 2 : 1;
    }
    return !*unit || strcmp(unit, "B") == 0 ? bytes : NAN;
}

static const char *setting(const invocation *call, const char *name)
{
    const char *text = option_value(call, name);
    if (!text && call->outer)
        return option_value(call->outer, name);
    return text;
}

hamexp_status option_count(uint64_t *count, const invocation *call, const char *name)
{
    const char *text = setting(call, name);
    if (!text)
        return HAMEXP_OK;
    const bool is_size = strcmp(name, "max-memory") == 0;
    if (to_count(count, is_size ? parse_size(text) : hamexp_parse_double(text)) && *count > 0)
        return HAMEXP_OK;
    return fail(HAMEXP_BAD_INPUT, "--%s: '%s' is not %s", name, text,
                is_size ? "a size such as 500M or 8G" : "a whole number from 1 up");
}

static hamexp_status set_method(const invocation *call)
{
    static const char *const names[] = {"auto", "spectral", "direct", "series"};
    const char *text = setting(call, "method");
    if (!text)
        return HAMEXP_OK;
    for (hamexp_method method = HAMEXP_AUTO; method <= HAMEXP_SERIES; method++) {
        if (strcmp(text, names[method]) == 0) {
            hamexp_context_set_method(call->ctx, method);
            return HAMEXP_OK;
        }
    }
    return fail(HAMEXP_BAD_INPUT, "--method: '%s' is unknown; use auto, spectral, direct or series",
                text);
}

static hamexp_status pass_on(const invocation *call)
{
    uint64_t bits = 0, bytes = 0, threads = 0;
    hamexp_status status = set_method(call);
    if (!status)
        status = option_count(&bits, call, "max-bits");
    if (!status)
        status = option_count(&bytes, call, "max-memory");
    if (!status)
        status = option_count(&threads, call, "threads");
    hamexp_context_set_threads(call->ctx,
                               threads < MOST_THREADS ? (unsigned)threads : MOST_THREADS);
    hamexp_context_set_max_bits(call->ctx, (int64_t)bits);
    hamexp_context_set_max_memory(call->ctx, bytes);
    for (int i = 0; call->command->options[i] && !status; i++) {
        const char *name = call->command->options[i], *argument = NULL;
        if (!call->values[i] || !hamexp_option_help(&argument, name))
            continue;
        const char *value = argument ? call->values[i] : NULL;
        status = report(hamexp_options_set(call->options, name, value, call->ctx), call->ctx);
    }
    return status;
}

void invocation_init(invocation *call)
{
    *call = (invocation){.options = checked(hamexp_options_new()),
                         .ctx = checked(hamexp_context_new())};
    hamexp_context_set_note_handler(call->ctx, print_note, NULL);
    follow_activity(call->ctx);
}

void invocation_clear(invocation *call)
{
    hamexp_options_free(call->options);
    hamexp_context_free(call->ctx);
}

static hamexp_status bad_usage(const command *c, const char *what, const char *word)
{
    return fail(HAMEXP_BAD_INPUT, "%s: %s %s; see 'hamexp %s --help'", c->name, what, word,
                c->name);
}

/* getopt_long returns a long option as its place in the command's list, plus this. */
#define FIRST_CODE 256

/* What it returns for an operand, when the list of letters starts with '-'. */
#define OPERAND_CODE 1

static bool is_added(const command *c, const char *name)
{
    for (const char *const *added = c->added; *added; added++)
        if (strcmp(*added, name) == 0)
            return true;
    return false;
}

/* Whether the word is "--", and then the start of the name or all of it. */
static bool abbreviates(const char *word, const char *name)
{
    return word && strncmp(word, "--", 2) == 0 &&
           strncmp(word + 2, name, strcspn(word + 2, "=")) == 0;
}

/* An abbreviation that a release took keeps its meaning, so an added option yields to an older. */
static bool yields(const command *c, const char *name, const char *word)
{
    if (!is_added(c, name) || !abbreviates(word, name) || strcspn(word + 2, "=") == strlen(name))
        return false;
    for (const char *const *other = c->options; *other; other++)
        if (!is_added(c, *other) && abbreviates(word, *other))
            return true;
    return abbreviates(word, "help") || abbreviates(word, "version");
}

/* Lists those that the next word may mean.  Returns the code of --output, or 0 if the command has
 * none. */
static int list_options(struct option *list, const command *c, const char *word)
{
    int output_code = 0;
    for (int place = 0; c->options[place]; place++) {
        const option_spec spec = find_spec(c, c->options[place]);
        const int argument = spec.argument ? required_argument : no_argument;
        if (!yields(c, spec.name, word))
            *list++ = (struct option){spec.name, argument, NULL, FIRST_CODE + place};
        if (strcmp(spec.name, "output") == 0)
            output_code = FIRST_CODE + place;
    }
    list[0] = (struct option){"help", no_argument, NULL, 'h'};
    list[1] = (struct option){"version", no_argument, NULL, 'V'};
    list[2] = (struct option){0};
    return output_code;
}

/* No command has more than two. */
static int most_operands(const command *c)
{
    if (!*c->operands)
        return 0;
    return strchr(c->operands, ' ') ? 2 : 1;
}

static hamexp_status add_operand(invocation *call, int *count, const char *word)
{
    if (*count == most_operands(call->command))
        return bad_usage(call->command, "one operand too many:", word);
    call->operands[*count] = word;
    *count += 1;
    return HAMEXP_OK;
}

/* The last of an option's values holds.  Two --tau may well have been meant to add up. */
static void store_value(invocation *call, int place, const char *value)
{
    if (call->values[place] && strcmp(call->command->options[place], "tau") == 0)
        print_note("--tau is given more than once, and only the last counts; "
                   "for several values write a list, as in --tau 1,2",
                   NULL);
    call->values[place] = value;
}

/* For a code by which getopt_long refuses the word. */
static hamexp_status bad_option(const command *c, int code, const char *word)
{
    if (code == ':')
        return bad_usage(c, "a value must follow", word);
    if (optopt > 0 && optopt < FIRST_CODE) {
        const char letter[] = {'-', (char)optopt, '\0'};
        return bad_usage(c, "unknown option", letter);
    }
    return bad_usage(c, "unknown or ambiguous option", word);
}

hamexp_status parse_arguments(invocation *call, int argc, char **argv, bool *done)
{
    const command *c = call->command;
    int operands = 0;
    hamexp_status status = HAMEXP_OK;
    opterr = 0;
    optind = 0; /* starts afresh, as each line of a manifest needs */
    while (!status) {
        struct option list[CLI_MAX_OPTIONS + 3]; /* with --help, --version and the end */
        const int next = optind > 0 ? optind : 1;
        const int output_code = list_options(list, c, next < argc ? argv[next] : NULL);
        /* The leading '-' keeps operands in place even under POSIXLY_CORRECT. */
        const char *letters = output_code ? "-:ho:" : "-:h";
        int code = getopt_long(argc, argv, letters, list, NULL);
        if (code == -1)
            break;
        if (code == 'h' || code == 'V') {
            if (code == 'h')
                print_help(c);
            else
                print_version();
            *done = true;
            return HAMEXP_OK;
        }
        if (code == 'o')
            code = output_code;
        if (code >= FIRST_CODE)
            store_value(call, code - FIRST_CODE, optarg ? optarg : "");
        else if (code == OPERAND_CODE)
            status = add_operand(call, &operands, optarg);
        else
            status = bad_option(c, code, argv[optind - 1]);
    }
    for (int i = optind; i < argc && !status; i++) /* those after "--" */
        status = add_operand(call, &operands, argv[i]);
    if (!status && operands < most_operands(c) && *c->operands != '[')
        status = bad_usage(c, "needs", c->operands);
    return status ? status : pass_on(call);
}
