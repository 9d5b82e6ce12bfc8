#include "tau/list.h"

#include "core/ieee.h"
#include "read/typed_number.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A record is a 32-bit length and that much text; or the length 0 and a double.  So many bytes of
 * them stay in memory: a rough choice, which affects only when the temporary file is made. */
#define RECORDS_IN_MEMORY (1U << 20)

void hx_tau_list_clear(hx_tau_list *list)
{
    hx_text_clear(&list->records);
    if (list->spool)
        fclose(list->spool);
}

static hamexp_status spool_failure(hamexp_context *ctx)
{
    return hx_fail(ctx, HAMEXP_BAD_OUTPUT,
                   "cannot keep the long list of tau in a temporary file: %s; "
                   "set TMPDIR to a folder with room",
                   strerror(errno));
}

/* Unlike tmpfile, this respects TMPDIR: /tmp is often small on a cluster. */
static FILE *open_spool(void)
{
    const char *folder = getenv("TMPDIR");
    hx_text path = {0};
    hx_text_printf(&path, "%s/hamexp-XXXXXX", folder && *folder ? folder : "/tmp");
    const int descriptor = mkstemp(path.data);
    if (descriptor >= 0)
        unlink(path.data);
    hx_text_clear(&path);
    return descriptor < 0 ? NULL : fdopen(descriptor, "w+b");
}

static hamexp_status spill(hx_tau_list *list, hamexp_context *ctx)
{
    if (!list->spool)
        list->spool = open_spool();
    if (!list->spool || hx_text_write(&list->records, list->spool, NULL) != HAMEXP_OK)
        return spool_failure(ctx);
    return hx_poll(ctx);
}

static hamexp_status add_record(hx_tau_list *list, uint32_t length, const void *bytes, size_t size,
                                hamexp_context *ctx)
{
    hx_text_append(&list->records, &length, sizeof length);
    hx_text_append(&list->records, bytes, size);
    return list->records.length < RECORDS_IN_MEMORY ? HAMEXP_OK : spill(list, ctx);
}

hamexp_status hx_tau_list_add_double(hx_tau_list *list, double tau, hamexp_context *ctx)
{
    return add_record(list, 0, &tau, sizeof tau, ctx);
}

hamexp_status hx_tau_list_add_text(hx_tau_list *list, hx_span spelling, hamexp_context *ctx)
{
    return add_record(list, (uint32_t)spelling.length, spelling.data, spelling.length, ctx);
}

hamexp_status hx_tau_list_rewind(hx_tau_list *list, hamexp_context *ctx)
{
    list->at = 0;
    if (!list->spool)
        return HAMEXP_OK;
    const hamexp_status status = list->records.length > 0 ? spill(list, ctx) : HAMEXP_OK;
    if (status)
        return status;
    return fseek(list->spool, 0, SEEK_SET) == 0 ? HAMEXP_OK : spool_failure(ctx);
}

static bool take(hx_tau_list *list, void *bytes, size_t size)
{
    if (list->spool)
        return fread(bytes, 1, size, list->spool) == size;
    memcpy(bytes, list->records.data + list->at, size);
    list->at += size;
    return true;
}

hamexp_status hx_tau_list_next_double(double *tau, hx_tau_list *list, hamexp_context *ctx)
{
    unsigned char record[sizeof(uint32_t) + sizeof(double)];
    if (!take(list, record, sizeof record))
        return spool_failure(ctx);
    memcpy(tau, record + sizeof(uint32_t), sizeof *tau);
    return HAMEXP_OK;
}

hamexp_status hx_tau_list_next(fmpq_t tau, hx_tau_list *list, unsigned flags, hamexp_context *ctx)
{
    uint32_t length = 0;
    if (!take(list, &length, sizeof length))
        return spool_failure(ctx);
    if (length == 0) {
        double x = 0;
        if (!take(list, &x, sizeof x) || !hx_fmpq_set_double(tau, x))
            return spool_failure(ctx);
        return HAMEXP_OK;
    }
    char *text = hx_array(length, 1);
    hamexp_status status;
    if (take(list, text, length))
        status = hx_parse_typed_real(tau, (hx_span){text, length}, flags, ctx);
    else
        status = spool_failure(ctx);
    flint_free(text);
    return status;
}
