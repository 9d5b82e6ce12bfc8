#include "cli/runner/process.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#ifdef HAVE_SYS_IOCTL_H
#include <sys/ioctl.h>
#endif

/* What a pipe holds by default on Linux, so that one read empties it. */
#define READ_SIZE 65536

/* Of standard error.  A rough choice: room for the end of a traceback. */
#define ERRORS_KEPT 2000

enum { READER, WRITER };

static void close_end(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

/* Only our end is kept from blocking.  Neither takes the number of a closed standard stream. */
static bool open_pipe(int ends[2], int ours)
{
    int first[2];
    if (pipe(first) != 0)
        return false;
    for (int i = 0; i < 2; i++) {
        ends[i] = fcntl(first[i], F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
        close(first[i]);
    }
    return ends[READER] >= 0 && ends[WRITER] >= 0 && fcntl(ends[ours], F_SETFL, O_NONBLOCK) == 0;
}

/* On Linux a pipe of one page counts as full until its last byte is read. */
static bool narrow_pipe(int descriptor)
{
#ifdef F_SETPIPE_SZ
    return fcntl(descriptor, F_SETPIPE_SZ, 1) == sysconf(_SC_PAGESIZE);
#else
    (void)descriptor;
    return false;
#endif
}

static void capture_start(capture *c, int descriptor)
{
    *c = (capture){.descriptor = descriptor, .text = format("%s", ""), .capacity = 1};
}

void capture_drop(capture *c, size_t size)
{
    c->size -= size;
    memmove(c->text, c->text + size, c->size + 1);
}

/* Returns whether more may be waiting. */
static bool capture_more(capture *c)
{
    if (c->descriptor < 0)
        return false;
    if (c->capacity <= c->size + READ_SIZE) {
        c->capacity = 2 * c->size + READ_SIZE + 1;
        c->text = resize(c->text, c->capacity);
    }
    const ssize_t size = read(c->descriptor, c->text + c->size, READ_SIZE);
    if (size > 0) {
        c->size += (size_t)size;
        c->total += (size_t)size;
    } else if (size == 0 || (errno != EAGAIN && errno != EINTR)) {
        close_end(&c->descriptor);
    }
    c->text[c->size] = '\0';
    return size == READ_SIZE;
}

hamexp_status process_start(process *p, char *const arguments[], bool has_input)
{
    int input[2] = {-1, -1}, printed[2] = {-1, -1}, errors[2] = {-1, -1};
    int error = 0;
    pid_t pid = 0;
    process_clear(p);
    if ((has_input && !open_pipe(input, WRITER)) || !open_pipe(printed, READER) ||
        !open_pipe(errors, READER))
        error = errno;
    const child_setup setup = {
        .input = input[READER], .output = printed[WRITER], .errors = errors[WRITER]};
    if (!error)
        error = child_start(&pid, arguments, &setup);
    close_end(printed + WRITER);
    close_end(errors + WRITER);
    if (error) {
        close_end(input + READER);
        close_end(input + WRITER);
        close_end(printed + READER);
        close_end(errors + READER);
        return fail(HAMEXP_LIMIT, "cannot start the command: %s; try fewer --jobs",
                    strerror(error));
    }
    *p = (process){.pid = pid,
                   .input = input[WRITER],
                   .input_reader = input[READER],
                   .tells_empty = has_input && narrow_pipe(input[WRITER])};
    capture_start(&p->output, printed[READER]);
    capture_start(&p->errors, errors[READER]);
    return HAMEXP_OK;
}

size_t process_send(const process *p, const char *bytes, size_t size)
{
    const ssize_t sent = write(p->input, bytes, size);
    return sent < 0 ? 0 : (size_t)sent;
}

size_t process_unread(const process *p)
{
#ifdef FIONREAD
    int size = 0;
    return ioctl(p->input_reader, FIONREAD, &size) == 0 ? (size_t)size : 0;
#else
    (void)p;
    return 0;
#endif
}

void process_close_input(process *p)
{
    close_end(&p->input);
}

void process_receive(process *p, size_t most)
{
    bool more = true;
    while (more && p->output.size <= most)
        more = capture_more(&p->output);
    more = true;
    while (more && p->errors.total <= most) {
        more = capture_more(&p->errors);
        if (p->errors.size > ERRORS_KEPT)
            capture_drop(&p->errors, p->errors.size - ERRORS_KEPT);
    }
}

void process_watch(struct pollfd watches[], const process *p, bool for_input)
{
    watches[0] = (struct pollfd){.fd = p->output.descriptor, .events = POLLIN};
    watches[1] = (struct pollfd){.fd = p->errors.descriptor, .events = POLLIN};
    watches[2] = (struct pollfd){.fd = for_input ? p->input : -1, .events = POLLOUT};
}

bool process_stop(process *p, char *why, size_t size)
{
    if (!p->pid)
        return true;
    const bool succeeded = child_stop(p->pid, why, size);
    p->pid = 0;
    close_end(&p->input);
    close_end(&p->input_reader);
    close_end(&p->output.descriptor);
    close_end(&p->errors.descriptor);
    return succeeded;
}

void process_clear(process *p)
{
    process_stop(p, NULL, 0);
    free(p->output.text);
    free(p->errors.text);
    *p = (process){0};
}
