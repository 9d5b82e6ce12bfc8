#include "cli/common/cli.h"

#include "cli/common/strays.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef HAVE_SYS_PRCTL_H
#include <sys/prctl.h>
#endif

/* Room for the children that a shell started before it became the program, as for `> >(tee log)`.
 * With more of them, no strays are adopted. */
#define MOST_LISTED CLI_MOST_CHILDREN

/* An empty place holds 0. */
static volatile pid_t inherited[MOST_LISTED], exempt[MOST_LISTED];

/* The file in which Linux lists the children; empty until adoption. */
static char children_path[sizeof "/proc/self/task/-9223372036854775808/children"];

/* Returns whether `old` was in the list. */
static bool replace(volatile pid_t *list, pid_t old, pid_t new)
{
    for (int i = 0; i < MOST_LISTED; i++) {
        if (list[i] == old) {
            list[i] = new;
            return true;
        }
    }
    return false;
}

static bool is_listed(const volatile pid_t *list, pid_t pid)
{
    for (int i = 0; i < MOST_LISTED; i++)
        if (list[i] == pid)
            return true;
    return false;
}

/* Returns for how many children `visit` was true, or -1 if there is no list. */
static int visit_children(bool (*visit)(pid_t))
{
    const int descriptor = open(children_path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return -1;
    int count = 0;
    pid_t pid = 0;
    for (char c; read(descriptor, &c, 1) == 1;) { /* a space follows each number */
        if (c != ' ') {
            pid = 10 * pid + (c - '0');
            continue;
        }
        if (pid > 0 && visit(pid))
            count++;
        pid = 0;
    }
    close(descriptor);
    return count;
}

static bool finds_no_room(pid_t pid)
{
    return !replace(inherited, 0, pid);
}

/* What an inherited child leaves behind stays in the program's own group. */
static bool is_ours(pid_t pid)
{
    return !is_listed(inherited, pid) && getpgid(pid) != getpgrp();
}

static bool reap(pid_t pid)
{
    return is_ours(pid) && !is_listed(exempt, pid) && waitpid(pid, NULL, WNOHANG) == pid;
}

static bool end(pid_t pid)
{
    return is_ours(pid) && kill(pid, SIGKILL) == 0 && waitpid(pid, NULL, 0) == pid;
}

static bool become_reaper(void)
{
#ifdef PR_SET_CHILD_SUBREAPER
    return prctl(PR_SET_CHILD_SUBREAPER, 1L) == 0;
#else
    return false;
#endif
}

void strays_adopt(void)
{
    snprintf(children_path, sizeof children_path, "/proc/self/task/%ld/children", (long)getpid());
    if (visit_children(finds_no_room) != 0 || !become_reaper())
        *children_path = '\0';
}

void strays_exempt(pid_t child)
{
    replace(exempt, 0, child);
}

void strays_forget(pid_t child)
{
    replace(exempt, child, 0);
}

void strays_reap(void)
{
    visit_children(reap);
}

/* The end of a process makes strays of its own children. */
void strays_end_all(void)
{
    while (visit_children(end) > 0)
        continue;
}
