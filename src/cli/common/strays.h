/* A stray is a descendant whose parent has ended.  If it has left its group, as by setsid, the end
 * of the group does not reach it.  Only Linux lets a program find its strays; elsewhere these
 * functions do nothing. */
#ifndef HX_CLI_COMMON_STRAYS_H
#define HX_CLI_COMMON_STRAYS_H

#include <sys/types.h>

/* Makes later strays children of the program.  Signals must be held. */
void strays_adopt(void);

/* Between these two calls, a child is left for its starter to wait for. */
void strays_exempt(pid_t child);
void strays_forget(pid_t child);

/* Waits for those that have ended. */
void strays_reap(void);

/* Kills all that descend from the program since `strays_adopt`.  A signal handler may call it. */
void strays_end_all(void);

#endif
