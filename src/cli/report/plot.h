/* The pictures of `check --plot` and `line --plot`, drawn by gnuplot. */
#ifndef HX_CLI_REPORT_PLOT_H
#define HX_CLI_REPORT_PLOT_H

#include "cli/common/cli.h"

/* The colours of every picture and page. */
#define COLOUR_PASSED "#1b6ca8"
#define COLOUR_FAILED "#d1361f"
#define COLOUR_NEUTRAL "#8a8a8a"

/* HAMEXP_BAD_INPUT unless the ending of the name is that of a kind of picture. */
hamexp_status require_picture_name(const char *path);

hamexp_status plot_report(const char *path, hamexp_report *result, bool is_line,
                          hamexp_context *ctx);

#endif
