/* Stacks of matrices with one tau each: the squaring kernel, and the rounding loop for the rest. */
#ifndef HX_FUNCTION_STACK_H
#define HX_FUNCTION_STACK_H

#include "function/subject.h"

typedef struct {
    const hamexp_function *function;
    slong index;
    slong order, columns, count; /* the columns of the values, and of an operand */
    slong parts;                 /* 1, or 2 for complex entries */
    hamexp_ieee format;          /* of the matrices and the values: binary32 or binary64 */
    const void *matrices;
    const void *operands; /* or NULL, for none or the identity */
    const double *taus;   /* or NULL for 1 */
    void *values;
    mpfr_rnd_t mode;
} hx_stack;

/* The memory for one thread's work on a stack. */
typedef struct {
    const hx_stack *stack;
    hx_border border;       /* without links for exp itself */
    slong order;            /* of the matrix that the kernel exponentiates, before its real form */
    int *shifts;            /* by matrix: the operand was divided by 2 to this */
    slong capacity;         /* the matrices that it takes at once */
    void *room;             /* the kernel's; NULL if that does not apply */
    double *input, *output; /* the real matrices of doubles, unless the stack holds just those */
} hx_stack_worker;

void hx_stack_worker_init(hx_stack_worker *worker, const hx_stack *stack,
                          const hamexp_context *ctx);
void hx_stack_worker_clear(hx_stack_worker *worker);

/* The kernel alone, which leaves NaN for each value that is undecided.  False if surely none is. */
bool hx_stack_try(const hx_stack_worker *worker, slong first, slong count);

/* The values of up to `capacity` matrices from `first` on.  A failure is that of the first matrix
 * that has one, and names it. */
hamexp_status hx_stack_solve(const hx_stack_worker *worker, slong first, hamexp_context *ctx);

#endif
