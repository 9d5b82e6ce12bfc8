#include "support/support.h"

SUITE(context);

Test(context, the_cause_is_the_message_without_its_outermost_place)
{
    hamexp_context child = {0}, ctx = {0};
    hx_set_message(&child, "too large");
    hx_locate(&child, "row %d", 2);
    hx_locate(&child, "a: b");
    hx_pass_failure(&ctx, &child);
    cr_expect_str_eq(hamexp_context_message(&ctx), "a: b: row 2: too large");
    cr_expect_str_eq(hamexp_context_cause(&ctx), "row 2: too large");
    hx_set_message(&ctx, "no place");
    cr_expect_str_eq(hamexp_context_cause(&ctx), "no place");
    cr_expect_str_eq(hamexp_context_cause(NULL), "");
}
