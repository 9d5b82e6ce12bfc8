/* Must fail under the sanitizers: it shows that a leak in the real suite would. */
#include <criterion/criterion.h>
#include <stdlib.h>

static void *volatile kept;

Test(planted, leak)
{
    for (int i = 0; i < 100; i++)
        kept = malloc(64);
    cr_assert_not_null(kept);
}
