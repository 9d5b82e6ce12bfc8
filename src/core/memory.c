/* The allocator that the library shares with GMP and FLINT. */
#include "core/backend.h"

void hamexp_free_string(char *string)
{
    flint_free(string);
}

void hamexp_free_cache(void)
{
    flint_cleanup();
}

/* GMP passes sizes that the others do not, so its calls go through FLINT's. */
static void *resize_for_gmp(void *block, size_t old_size, size_t size)
{
    (void)old_size;
    return flint_realloc(block, size);
}

static void release_for_gmp(void *block, size_t size)
{
    (void)size;
    flint_free(block);
}

void hamexp_set_memory_functions(void *(*allocate)(size_t), void *(*allocate_zeros)(size_t, size_t),
                                 void *(*resize)(void *, size_t), void (*release)(void *))
{
    __flint_set_memory_functions(allocate, allocate_zeros, resize, release);
    mp_set_memory_functions(allocate, resize_for_gmp, release_for_gmp);
}
