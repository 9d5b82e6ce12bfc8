/* The findings of hunts, as a dataset.  A later hunt adds to it, and no other file is replaced. */
#ifndef HX_CLI_DATASET_FINDINGS_H
#define HX_CLI_DATASET_FINDINGS_H

#include "cli/common/cli.h"

/* Makes the folder, or refuses it, before a long search.  Both calls report their failures. */
hamexp_status prepare_findings_folder(const char *folder);

/* Writes nothing if there are no findings. */
hamexp_status save_findings(const char *folder, const hamexp_findings *findings,
                            const invocation *call);

#endif
