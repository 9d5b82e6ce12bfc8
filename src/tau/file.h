/* Files of tau, in text or .npy. */
#ifndef HX_TAU_FILE_H
#define HX_TAU_FILE_H

#include "tau/taus.h"

/* Appends the tau of a file. */
hamexp_status hx_taus_read(hx_taus *taus, hx_source *source);

/* The tau that a user names.  `spec` is what hx_taus_parse takes, "@FILE", or NULL for 1.  The
 * sequence is left rewound. */
hamexp_status hx_taus_load(hx_taus *taus, const char *spec, hamexp_context *ctx);

#endif
