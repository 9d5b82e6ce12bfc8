/* hamexp: finds the command and runs it. */
#include "cli/commands/commands.h"

#include <errno.h>
#include <string.h>

/* These follow the commands of the functions.  Each list ends with NULL. */
static const struct {
    const char *title;
    const command *const *commands;
} groups[] = {
    {"Testing a code",
     (const command *const[]){&check_command, &suite_command, &hunt_command, NULL}},
    {"Understanding a matrix",
     (const command *const[]){&analyze_command, &formula_command, &study_command, NULL}},
    {"Datasets",
     (const command *const[]){&generate_command, &dataset_command, &verify_command, NULL}},
};

static void print_summary(FILE *stream, const command *c)
{
    fprintf(stream, "  %-10s%s\n", c->name, c->summary);
}

static void print_overview(FILE *stream)
{
    fputs("Usage: hamexp COMMAND [OPTION]... [OPERAND]...\n"
          "The exponential of a Hamiltonian matrix, correctly rounded at any precision.\n\n"
          "Values:\n",
          stream);
    command values;
    for (size_t k = 0; hamexp_function_get(k); k++)
        if (describe_function(&values, hamexp_function_get(k)))
            print_summary(stream, &values);
    for (size_t i = 0; i < sizeof groups / sizeof *groups; i++) {
        fprintf(stream, "\n%s:\n", groups[i].title);
        for (const command *const *c = groups[i].commands; *c; c++)
            print_summary(stream, *c);
    }
    fputs("\nOptions:\n"
          "  -h, --help     show this help; after a command, show that command's help\n"
          "      --version  show the version\n\n"
          "Exit status:\n"
          "  0  done\n"
          "  1  a check found a difference\n"
          "  2  bad usage or input\n"
          "  3  a limit was reached\n"
          "  4  output could not be written\n\n"
          "Example:\n"
          "  hamexp expm matrix.txt --tau 0.5 --digits 50\n",
          stream);
}

static hamexp_status run_command(const char *program, const command *chosen, int argc, char **argv)
{
    invocation call;
    bool done = false;
    invocation_init(&call);
    call.program = program;
    call.command = chosen;
    hamexp_status status = parse_arguments(&call, argc, argv, &done);
    if (!status && !done)
        status = claim_files(&call);
    if (!status && !done)
        status = chosen->run(&call);
    forget_claims();
    invocation_clear(&call);
    return status;
}

static bool find_command(command *found, const char *name)
{
    for (size_t i = 0; i < sizeof groups / sizeof *groups; i++) {
        for (const command *const *c = groups[i].commands; *c; c++) {
            *found = **c;
            if (strcmp(name, found->name) == 0)
                return true;
        }
    }
    return describe_function(found, hamexp_function_find(name));
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

static hamexp_status dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_overview(stderr);
        return HAMEXP_BAD_INPUT;
    }
    const bool help = asks_for_help(argv[1]);
    if (help && argc == 2) {
        print_overview(stdout);
        return HAMEXP_OK;
    }
    if (strcmp(argv[1], "--version") == 0) {
        print_version();
        return HAMEXP_OK;
    }
    const char *name = help ? argv[2] : argv[1];
    command chosen;
    if (!find_command(&chosen, name))
        return fail(HAMEXP_BAD_INPUT, "'%s' is no command; 'hamexp --help' lists them", name);
    if (!help)
        return run_command(argv[0], &chosen, argc - 1, argv + 1);
    char help_option[] = "--help";
    char *help_arguments[] = {argv[0], help_option, NULL};
    return run_command(argv[0], &chosen, 2, help_arguments);
}

int main(int argc, char **argv)
{
    prepare_process();
    hamexp_status status = dispatch(argc, argv);
    if (!flush(stdout) && has_result(status))
        status = fail(HAMEXP_BAD_OUTPUT, "standard output: cannot write: %s", strerror(errno));
    hamexp_free_cache();
    return status == HAMEXP_MISUSE ? HAMEXP_BAD_INPUT : (int)status;
}
