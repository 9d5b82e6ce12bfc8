/* Output files that appear whole or not at all: written beside the target, synced, renamed. */
#include "cli/common/cli.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The longest chain of symbolic links that Linux follows. */
#define MOST_LINKS 40

bool flush(FILE *stream)
{
    return fflush(stream) == 0 && !ferror(stream);
}

bool same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool was_swept(output *out)
{
    const int cause = errno;
    out->swept = out->may_be_swept && out->temporary && access(out->temporary, F_OK) != 0 &&
                 (errno == ENOENT || errno == ESTALE);
    errno = cause;
    return out->swept;
}

static hamexp_status cannot(output *out, const char *what)
{
    if (was_swept(out))
        return HAMEXP_BAD_OUTPUT;
    return fail(HAMEXP_BAD_OUTPUT, "%s: cannot %s: %s", out->name, what, strerror(errno));
}

int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

char *path_beside(const char *file, const char *path)
{
    const int folder = *path == '/' ? 0 : folder_length(file);
    if (folder == 0 && strcmp(path, "-") == 0)
        return format("./-");
    return format("%.*s%s", folder, file, path);
}

hamexp_status make_folders(char *path)
{
    hamexp_status status = HAMEXP_OK;
    for (char *slash = strchr(path + 1, '/'); slash && !status; slash = strchr(slash + 1, '/')) {
        struct stat info;
        *slash = '\0';
        if (stat(path, &info) != 0 && mkdir(path, CLI_ALL_PERMISSIONS) != 0 && errno != EEXIST)
            status = fail(HAMEXP_BAD_OUTPUT, "%s: cannot create: %s", path, strerror(errno));
        *slash = '/';
    }
    return status;
}

/* The descriptor that a name such as /dev/stdout stands for, or -1.  Opening such a name anew
 * would truncate, or renaming replace, a file that the shell has opened for appending. */
static int named_descriptor(const char *path)
{
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    for (int i = 0; i < 2; i++) {
        if (strncmp(path, folders[i], strlen(folders[i])) != 0)
            continue;
        const char *digits = path + strlen(folders[i]);
        char *end = NULL;
        const long number = strtol(digits, &end, 10);
        return end != digits && !*end && number >= 0 && number < INT_MAX ? (int)number : -1;
    }
    if (strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    return -1;
}

/* Follows symbolic links, dangling ones too, so that the file is replaced and not the link. */
static char *follow_links(const char *path)
{
    char *current = format("%s", path);
    for (int depth = 0; named_descriptor(current) < 0; depth++) {
        char link[PATH_MAX];
        const ssize_t length = readlink(current, link, sizeof link);
        if (length <= 0)
            break;
        if (depth == MOST_LINKS) {
            free(current);
            errno = ELOOP;
            return NULL;
        }
        const int folder = link[0] == '/' ? 0 : folder_length(current);
        char *next = format("%.*s%.*s", folder, current, (int)length, link);
        free(current);
        current = next;
    }
    return current;
}

bool is_descriptor(const char *path)
{
    char *target = follow_links(path);
    const bool is_named = target && named_descriptor(target) >= 0;
    free(target);
    return is_named || strcmp(path, "-") == 0;
}

/* Takes the place over, and goes on from it by one name. */
static char *step_to(char *place, const char *name)
{
    if (strcmp(name, "..") == 0 && folder_length(place) > 0) {
        place[folder_length(place) - 1] = '\0';
        return place;
    }
    if (strcmp(name, ".") == 0)
        return place;
    char *next = format("%s/%s", place, name), *real = realpath(next, NULL);
    free(place);
    if (!real)
        return next;
    free(next);
    return real;
}

char *final_place(const char *path)
{
    char *target = follow_links(path), *rest = NULL;
    if (!target)
        return format("%s", path);
    char *place = *target == '/' ? NULL : realpath(".", NULL);
    if (!place)
        place = format("%s", *target == '/' ? "" : ".");
    for (char *name = strtok_r(target, "/", &rest); name; name = strtok_r(NULL, "/", &rest))
        place = step_to(place, name);
    free(target);
    return place;
}

char *temporary_pattern(const char *path)
{
    char *target = follow_links(path);
    if (!target)
        return NULL;
    const int folder = folder_length(target);
    /* The name is cut, so that the whole stays within the usual limit of 255 bytes. */
    char *pattern =
        format("%.*s.%.200s.hamexp-" CLI_TEMPORARY_END, folder, target, target + folder);
    free(target);
    return pattern;
}

static int create_temporary(output *out, const struct stat *old)
{
    out->temporary = checked(temporary_pattern(out->target));
    /* With the mode that the shell's > asks for, the system applies the umask or the folder's
     * default ACL as it does there.  A replacement is private until it has the old permissions. */
    const int descriptor = create_tracked(out->temporary, old ? CLI_PRIVATE_MODE : CLI_SHARED_MODE);
    if (descriptor >= 0 && old)
        copy_permissions(descriptor, out->target, old);
    return descriptor;
}

static int open_target(output *out)
{
    const int named = named_descriptor(out->target);
    if (named >= 0)
        return fcntl(named, F_DUPFD_CLOEXEC, 3);
    struct stat old;
    if (stat(out->target, &old) != 0) {
        const bool is_new = errno == ENOENT && *out->target;
        return is_new ? create_temporary(out, NULL) : -1;
    }
    if (!S_ISREG(old.st_mode))
        return open(out->target, O_WRONLY | O_CLOEXEC);
    /* A rename would replace even a file that its owner has protected. */
    if (access(out->target, W_OK) != 0)
        return -1;
    return create_temporary(out, &old);
}

static void release(output *out)
{
    untrack(out->temporary, true);
    free(out->temporary);
    free(out->target);
}

hamexp_status output_open(output *out, const char *path)
{
    if (!path || strcmp(path, "-") == 0) {
        *out = (output){.stream = stdout, .name = "standard output"};
        return HAMEXP_OK;
    }
    *out = (output){.name = path, .target = follow_links(path)};
    const int descriptor = out->target ? open_target(out) : -1;
    out->stream = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    if (out->stream)
        return HAMEXP_OK;
    cannot(out, "create");
    release(out);
    return HAMEXP_BAD_OUTPUT;
}

/* Makes the rename last.  Some file systems cannot, and the file is whole either way. */
static void sync_folder(const char *path)
{
    char *folder = format("%.*s.", folder_length(path), path);
    const int descriptor = open(folder, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
    free(folder);
}

hamexp_status output_close(output *out, hamexp_status status)
{
    if (has_result(status) && !flush(out->stream))
        status = cannot(out, "write");
    if (out->stream == stdout)
        return status;
    if (has_result(status) && out->temporary && fsync(fileno(out->stream)) != 0 && errno != EINVAL)
        status = cannot(out, "write");
    if (fclose(out->stream) != 0 && has_result(status))
        status = cannot(out, "write");
    if (has_result(status) && out->temporary) {
        if (rename(out->temporary, out->target) == 0) {
            untrack(out->temporary, false);
            sync_folder(out->target);
        } else {
            status = cannot(out, "replace");
        }
    }
    release(out);
    return status;
}

hamexp_status output_report(output *out, hamexp_status status, const hamexp_context *ctx)
{
    if (status == HAMEXP_BAD_OUTPUT && ferror(out->stream))
        return was_swept(out) ? status
                              : fail(status, "%s: %s", out->name, hamexp_context_message(ctx));
    return report(status, ctx);
}

hamexp_status output_table(const char *path, const hamexp_subject *subject,
                           const hamexp_options *options, hamexp_context *ctx)
{
    output out;
    hamexp_status status = output_open(&out, path);
    if (status)
        return status;
    status = hamexp_subject_write(out.stream, subject, options, ctx);
    end_progress();
    return output_close(&out, output_report(&out, status, ctx));
}
