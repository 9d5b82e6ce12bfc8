/* Every option of the program: its help, its parsing and where it goes. */
#include "cli/common/cli.h"

#include <ctype.h>
#include <getopt.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Where the help of each option starts, and the least gap before it. */
#define HELP_COLUMN 27
#define HELP_GAP 2

/* Larger counts are taken as these: the first fits int64_t, the second is a rough choice. */
#define LARGEST_COUNT 0x1p62
#define MOST_THREADS 1024

typedef struct {
    const char *name, *value; /* the value as the help shows it; NULL for a flag */
    bool for_library;         /* goes to hamexp_options_set */
    const char *help;
} option_spec;

static const option_spec specs[] = {
    {"tau", "SPEC", true,
     "a list 0.5,1,2^-20; a grid START:STOP:COUNT with both\nends, START:STOP:step=H or "
     "START:STOP:log=COUNT;\n"
     "or @FILE (default 1)"},
    {"digits", "D", true, "significant decimal digits"},
    {"round", "MODE", true, "nearest (default; ties to even), up, down or zero"},
    {"input-as", "TYPE", true,
     "exact (0.1 is 1/10), binary64 or binary32: first\nround each entry and each tau to that "
     "type"},
    {"output-as", "TYPE", true, "decimal (default), binary32, binary64 or binary128"},
    {"format", "FORMAT", true,
     "text, csv, json, hex or npy; by default that of the\nending of --output, or text"},
    {"hessian", NULL, true,
     "MATRIX is the symmetric A of H = psi' A psi / 2;\nuse F = J A, with the J of --form"},
    {"form", "FORM", true,
     "the order of the coordinates, which fixes J:\ninterleaved (q1,p1,...,qn,pn), block "
     "(q...,p...), or\n"
     "flipped (as interleaved, but J's last 2x2 block has\nthe opposite sign, as for "
     "q1,p1,...,pn,qn)"},
    {"project", NULL, true, "use the nearest matrix that is Hamiltonian in --form"},
    {"scale", "C", true,
     "last of all, multiply the matrix by the exact number\nC: --scale=-1j gives exp(-i H tau)"},
    {"apply", "FILE", true, "take the state exp(F tau) psi, for the psi in FILE"},
    {"json", NULL, true, "print JSON"},
    {"lang", "LANG", true, "text (default), latex or python"},
    {"pattern", "M1,M2,...", true, "the multiplicities of the distinct frequencies"},
    {"zeros", "M", true, "the pairs of zero eigenvalues beside them"},
    {"precision", "P", true,
     "the format in which the code works: binary64, or\nbinary32; for study, the bits to try "
     "(default\n24,53,64,113)"},
    {"require", "GRADE", true, "normwise (default), entrywise or rounded"},
    {"family", "NAME", true, "one of those above"},
    {"class", "CLASS", true, "hamiltonian or general matrices only (default: both)"},
    {"tries", "COUNT", true, "the number of problems to try (default 20000)"},
    {"order", "N", true,
     "the order: for generate an even one, for hunt a list\n(default 2,3,4,5,6,8)"},
    {"gap", "G", true, "a number, or a power of two such as 2^-30"},
    {"seed", "S", true,
     "picks the problems of hunt, or the shears by which\ngenerate makes a matrix dense (default "
     "1)"},
    {"binary64", NULL, true, "refuse unless every entry is exactly a double"},
    {"out", "DIR", false, "the folder of the tables"},
    {"shard", "I/N", false, "only every Nth table, from number I on; I counts from 0"},
    {"max-ulp", "U", true, "fail if a value is off by more than U ulps"},
    {"max-error", "E", true, "fail if a relative error in norm is above E"},
    {"plot", "FILE", false, "draw the error against tau, as .svg, .png or .pdf"},
    {"command", "CMD", false, "the code under test, as a shell command"},
    {"persistent", NULL, false, "start CMD once, and give it the cases on standard input"},
    {"jobs", "J", false, "run J copies of CMD side by side (default 1)"},
    {"gamma", "G", true,
     "the particle's energy over its rest energy, in place\nof the header's GAMMA"},
    {"pc", "PC", true, "its momentum in GeV, for cavities, in place of PC"},
    {"each", NULL, true, "print each element's own matrix"},
    {"end", NULL, true, "print only the whole line's matrix, as six rows"},
    {"map", NULL, true, "take MATRIX for a one-turn map, not for a generator"},
    {"check", NULL, false, "judge the table's own columns RE11 ... RE66"},
    {"kind", "KIND", true, "expm (default) or table: what the code gives"},
    {"timeout", "SECONDS", false, "the time limit of a case (default 30)"},
    {"only", "PATTERN", false,
     "only the case of this name; or those whose names hold\nPATTERN, or match it with * and ?"},
    {"keep", "DIR", false, "keep each case's input, output and standard error"},
    {"baseline", "FILE", false, "the --json of an earlier run: only a new failure fails"},
    {"junit", "FILE", false, "write a JUnit report"},
    {"html", "FILE", false, "write a page with plots"},
    {"output", "FILE", false, "write to FILE, which appears whole or not at all"},
    {"method", "ROUTE", false, "auto (default), spectral or direct: the same values"},
    {"threads", "T", false,
     "at most T threads (default: OMP_NUM_THREADS, or the\nprocessors allowed): the same values"},
    {"max-bits", "BITS", false, "limit the working precision"},
    {"max-memory", "SIZE", false, "limit the estimated memory: bytes, or 500M, 8G"},
};

static const option_spec *find_spec(const char *name)
{
    const option_spec *spec = specs;
    while (strcmp(spec->name, name) != 0)
        spec++;
    return spec;
}

static void print_option(const option_spec *spec)
{
    const char *letter = strcmp(spec->name, "output") == 0 ? "-o," : "";
    int column = printf("  %3s --%s %s", letter, spec->name, spec->value ? spec->value : "");
    const char *line = spec->help;
    while (*line) {
        const int length = (int)strcspn(line, "\n");
        const int gap = column + HELP_GAP <= HELP_COLUMN ? HELP_COLUMN - column : HELP_GAP;
        printf("%*s%.*s\n", gap, "", length, line);
        column = 0;
        line += length;
        if (*line == '\n')
            line++;
    }
}

static void print_help(const command *c)
{
    printf("Usage: hamexp %s%s%s [OPTION]...\n%s\n\nOptions:\n", c->name, *c->operands ? " " : "",
           c->operands, c->description);
    for (const char *const *name = c->options; *name; name++)
        print_option(find_spec(*name));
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
    static const char *const names[] = {"auto", "spectral", "direct"};
    const char *text = setting(call, "method");
    if (!text)
        return HAMEXP_OK;
    for (hamexp_method method = HAMEXP_AUTO; method <= HAMEXP_DIRECT; method++) {
        if (strcmp(text, names[method]) == 0) {
            hamexp_context_set_method(call->ctx, method);
            return HAMEXP_OK;
        }
    }
    return fail(HAMEXP_BAD_INPUT, "--method: '%s' is unknown; use auto, spectral or direct", text);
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
        const option_spec *spec = find_spec(call->command->options[i]);
        if (call->values[i] && spec->for_library)
            status = report(hamexp_options_set(call->options, spec->name,
                                               spec->value ? call->values[i] : NULL, call->ctx),
                            call->ctx);
    }
    return status;
}

void invocation_init(invocation *call)
{
    *call = (invocation){.options = checked(hamexp_options_new()),
                         .ctx = checked(hamexp_context_new())};
    hamexp_context_set_note_handler(call->ctx, print_note, NULL);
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

/* Returns the code of --output, or 0 if the command has none. */
static int list_options(struct option *list, const command *c)
{
    int count = 0, output_code = 0;
    for (; c->options[count]; count++) {
        const option_spec *spec = find_spec(c->options[count]);
        const int argument = spec->value ? required_argument : no_argument;
        list[count] = (struct option){spec->name, argument, NULL, FIRST_CODE + count};
        if (strcmp(spec->name, "output") == 0)
            output_code = FIRST_CODE + count;
    }
    list[count] = (struct option){"help", no_argument, NULL, 'h'};
    list[count + 1] = (struct option){"version", no_argument, NULL, 'V'};
    return output_code;
}

static hamexp_status add_operand(invocation *call, int *count, const char *word)
{
    if (*count == call->command->most_operands)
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
    struct option list[CLI_MAX_OPTIONS + 3] = {{0}}; /* with --help, --version and the end */
    const int output_code = list_options(list, c);
    /* The leading '-' keeps operands in place even under POSIXLY_CORRECT. */
    const char *letters = output_code ? "-:ho:" : "-:h";
    int operands = 0;
    hamexp_status status = HAMEXP_OK;
    opterr = 0;
    optind = 0; /* starts afresh, as each line of a manifest needs */
    while (!status) {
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
    if (!status && operands < c->least_operands)
        status = bad_usage(c, "needs", c->operands);
    return status ? status : pass_on(call);
}
