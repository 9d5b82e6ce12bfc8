/* What all parts of the program share.  It uses only the library's public header. */
#ifndef HX_CLI_COMMON_CLI_H
#define HX_CLI_COMMON_CLI_H

#include "config.h"

#include <hamexp.h>

#include <signal.h>
#include <stdbool.h>
#include <sys/stat.h>
#include <sys/types.h>

/* Both leave room beyond what any command needs, and for the NULL at the end. */
#define CLI_MAX_OPTIONS 32
#define CLI_MAX_OWN_HELP 6

#define CLI_ALL_PERMISSIONS (S_IRWXU | S_IRWXG | S_IRWXO)

typedef struct invocation invocation;

typedef struct {
    const char *name, *argument, *help; /* the argument is NULL for a flag */
} option_spec;

typedef struct {
    const char *name;
    const char *operands; /* as the help shows them; one that may be absent is in brackets */
    const char *summary, *description, *example;
    const char *options[CLI_MAX_OPTIONS]; /* names, of the library's or of arguments.c */
    const char *added[CLI_MAX_OPTIONS];   /* those of them that came after a release without them */
    option_spec own_help[CLI_MAX_OWN_HELP]; /* for options that mean something else here */
    const char *remark;                     /* NULL, or more of the description */
    hamexp_status (*run)(const invocation *call);
    const hamexp_function *function; /* whose table it prints, or NULL */
} command;

struct invocation {
    const char *program; /* as it was called */
    const command *command;
    const char *operands[2];
    /* Beside command->options: "" for a flag, NULL if absent. */
    const char *values[CLI_MAX_OPTIONS];
    hamexp_options *options; /* those that the library knows */
    hamexp_context *ctx;
    const invocation *outer; /* whose method and limits are the defaults, or NULL */
};

/* arguments.c.  Fills in the invocation; sets *done if it only had to print the help. */
hamexp_status parse_arguments(invocation *call, int argc, char **argv, bool *done);
const char *option_value(const invocation *call, const char *name);

/* False unless the value is a whole number from 0 up. */
bool to_count(uint64_t *count, double value);

/* Refuses all but a whole number from 1 up, and leaves *count alone if the option is absent. */
hamexp_status option_count(uint64_t *count, const invocation *call, const char *name);

void invocation_init(invocation *call);
void invocation_clear(invocation *call);

/* claims.c.  A command claims each of its files before it writes any.  These refuse, with
 * HAMEXP_BAD_INPUT and a message that calls the file `what`, one that is both read and written, or
 * written twice.  "-" is the standard stream. */
hamexp_status claim_input(const char *path, const char *what);
hamexp_status claim_output(const char *path, const char *what);

/* For a file that is read, and then meant to be replaced.  It must have no other use so far. */
hamexp_status claim_renewal(const char *path, const char *what);

/* All that a command line names, but for what lies in folders. */
hamexp_status claim_files(const invocation *call);

/* Only its inputs, which lie beside the manifest unless that is NULL. */
hamexp_status claim_inputs(const invocation *call, const char *manifest);
void forget_claims(void);

/* The end of a library option's value that names a file to read, as in FILE or @FILE; or NULL. */
const char *option_input(const invocation *call, const char *name);

/* messages.c.  Each failure is printed once, where it happens; both return the status. */
hamexp_status fail(hamexp_status status, const char *pattern, ...)
    __attribute__((format(printf, 2, 3)));
hamexp_status report(hamexp_status status, const hamexp_context *ctx);
void print_note(const char *note, void *unused);
void print_version(void);

/* The line of a manifest that messages are about; NULL for none. */
void set_place(const char *file, long line);

/* json.c.  Members of a report; the last call ends its outermost object, and frees it. */
void put_string(hamexp_json *json, const char *key, const char *text);
void put_boolean(hamexp_json *json, const char *key, bool value);
void put_count(hamexp_json *json, const char *key, size_t count);
void put_end(hamexp_json *json);
hamexp_json *start_report(void);
void finish_report(FILE *stream, hamexp_json *json);

/* progress.c. */
double seconds_now(void);
void show_progress(const char *what, uint64_t done, uint64_t total);
void follow_progress(hamexp_context *ctx, const char *what);
void end_progress(void);

/* On a terminal, tells what the library is doing once a step has lasted for seconds. */
void follow_activity(hamexp_context *ctx);

/* output.c.  A file that appears whole or not at all. */
typedef struct {
    FILE *stream;
    const char *name;
    char *target, *temporary; /* NULL if the stream is written in place */
    bool may_be_swept; /* set it after output_open, and `swept` replaces the message of a failure */
    bool swept;        /* the write failed because another run removed the temporary file */
} output;

/* NULL or "-" is standard output.  Call output_close only after a success. */
hamexp_status output_open(output *out, const char *path);

/* Keeps the file if `status` is HAMEXP_OK or HAMEXP_DIFFERENT, and otherwise discards it. */
hamexp_status output_close(output *out, hamexp_status status);

/* Like report, but names the output if it was a write that failed. */
hamexp_status output_report(output *out, hamexp_status status, const hamexp_context *ctx);

/* Opens, writes and closes. */
hamexp_status output_table(const char *path, const hamexp_subject *subject,
                           const hamexp_options *options, hamexp_context *ctx);

/* Whether a command with this status has output that is worth keeping. */
static inline bool has_result(hamexp_status status)
{
    return status == HAMEXP_OK || status == HAMEXP_DIFFERENT;
}

/* Whether all that was ever written to the stream has now reached the system. */
bool flush(FILE *stream);

bool same_file(const char *a, const char *b);

/* The length of a path up to and with its last slash. */
int folder_length(const char *path);

/* A path that is relative to the folder of `file`, and never standard input; to be freed. */
char *path_beside(const char *file, const char *path);

/* The path without links and dots that a file has, or will have once it and its folders are made;
 * to be freed. */
char *final_place(const char *path);

/* Whether an output goes to a descriptor that is open already, as "-" and /dev/stdout do. */
bool is_descriptor(const char *path);

/* Makes the folders on the way to a file.  The path is left as it was. */
hamexp_status make_folders(char *path);

/* What create_tracked is given for an output; NULL for a loop of links. */
#define CLI_TEMPORARY_END "XXXXXX"
char *temporary_pattern(const char *path);

/* permissions.c.  Gives a private file the owner, group, mode and ACL of the old one, as far as
 * the system allows.  What cannot be kept lets no further user in; at worst it stays private. */
struct stat;
void copy_permissions(int descriptor, const char *old_path, const struct stat *old);

/* process.c.  Signals and failed allocations end the program without litter. */
void prepare_process(void);
void hold_signals(sigset_t *before);
void release_signals(const sigset_t *before);

/* As mkstemp, but with the mode that open is given.  The name must last until untrack, which can
 * remove the file. */
#define CLI_PRIVATE_MODE 0600
#define CLI_SHARED_MODE 0666
int create_tracked(char *name, mode_t mode);
void untrack(const char *name, bool remove);

/* The process groups to kill at the end.  So many children, at five descriptors each, stay within
 * the usual limit of 1024. */
#define CLI_MOST_CHILDREN 128
void track_group(pid_t group);
void untrack_group(pid_t group);

/* These never return NULL. */
void *checked(void *block);
void *resize(void *block, size_t size);
char *format(const char *pattern, ...) __attribute__((format(printf, 1, 2)));

#endif
