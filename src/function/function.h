/* A function is what hamexp can be asked for, and its subject is the exact input.  Tables, the
 * judge, the search and the program know a function only by its row; docs/source.md shows how to
 * add one.
 */
#ifndef HX_FUNCTION_FUNCTION_H
#define HX_FUNCTION_FUNCTION_H

#include "beam/walk.h"
#include "function/border.h"
#include "grade/standing.h"
#include "solver/loop.h"

/* One made by hx_subject_copy owns its input.  Any other is a view of what someone else owns. */
struct hamexp_subject {
    const hamexp_function *function;
    const hamexp_matrix *matrix, *operand;
    slong index;                   /* for a function that has one */
    const hamexp_lattice *lattice; /* in place of those */
    hx_convention convention;      /* of its matrices */
    const double *claims;          /* for a `step`: a code's rows, which no subject owns */
    struct {
        hamexp_matrix *matrix, *operand;
        hamexp_lattice *lattice;
    } owned;
};

/* The places at which a function has a row of values. */
typedef enum {
    HX_ALONG_TAU,      /* any rational tau; the subject is a matrix */
    HX_ALONG_ELEMENTS, /* those of a lattice, counted from 0 */
    HX_NO_AXIS         /* only 0, for a lattice as a whole */
} hx_axis;

/* It has as many rows as the matrix. */
typedef struct {
    const char *key;    /* in headers and messages */
    const char *symbol; /* in messages */
    enum {
        HX_ONE_COLUMN,
        HX_AS_MATRIX,
        HX_ANY_COLUMNS /* by default the identity */
    } shape;

    /* What a code under test is given. */
    enum {
        HX_TESTED_ON_ANY,
        HX_TESTED_ON_COVARIANCE, /* Hermitian, and nowhere negative */
        HX_TESTED_ON_IDENTITY    /* which goes without saying */
    } in_tests;
} hx_operand;

/* The index of a function that has one, unless another is given; and the largest. */
#define HX_DEFAULT_INDEX 1
#define HX_MAX_INDEX 20

/* Ways in which a sound code may have been misused. */
enum { HX_TRANSPOSED = 1, HX_REVERSED = 2 };

typedef struct hx_truth hx_truth;

struct hamexp_function {
    const char *name;
    const char *command, *option; /* that ask for it; no option for the command's own function */
    const char *stored_as;        /* the quantity in a header, where that is not the name */
    const char *words, *formula;  /* for its values, in a report: in short, and in full */
    const char *summary, *description, *example; /* the help of its command */
    const hx_naming *naming;
    const hx_operand *operand; /* or NULL */
    bool has_index;
    bool expects_hamiltonian; /* any other matrix gets a note */
    bool is_inverse;  /* its matrix is exp(F tau), and so no Hamiltonian one; tau is not 0 */
    bool needs_grid;  /* a code under test is given equally spaced tau, and at least two */
    slong most_order; /* or 0, for that of any matrix */
    hx_border (*border)(slong index); /* or NULL; it gives the kernel for stacks */
    hx_axis axis;
    hx_view view; /* of a lattice */

    /* `open` sets solver->balls, which gives the fast paths too, or solver->state for `close`. */
    hamexp_status (*open)(hamexp_solver *solver, hamexp_context *ctx);
    hamexp_status (*round)(hx_rounded *out, hamexp_solver *solver, const fmpq_t place,
                           const hx_request *request, hamexp_context *ctx);
    void (*close)(void *state);

    /* The rest is for the judge, and may be left out; but results can be judged only with a probe.
     *
     * How the true values move, per unit of a small relative change in each number of the input. */
    hamexp_status (*probe)(arb_ptr changes, hx_truth *truth, slong index, hamexp_context *ctx);

    /* As in hx_inquiry, for true values of this norm. */
    hamexp_status (*condition)(double *condition, hx_truth *truth, const mag_t norm, double enough,
                               hamexp_context *ctx);

    const hamexp_function *sum;   /* sum of v_k F^k, by which the values v_k are measured */
    const hamexp_function *guess; /* what results may also be, if the user names no function */
    const hamexp_function *other_reading; /* what they are, if their first row is nearer to it */
    bool has_defect; /* the values are a symplectic matrix if the subject is Hamiltonian */
    unsigned slips;

    /* Parts of the values that are graded by themselves too, counted from 1. */
    int part_count;
    bool (*is_in_part)(const hamexp_subject *subject, slong value, int part);

    /* Where an error spoils later rows: what a row should be, given the code's row before it. */
    const hamexp_function *step;
};

/* The table, which ends with NULL; and the row that is meant where the user names none. */
extern const hamexp_function *const hx_functions[];
extern const hamexp_function *const hx_default_function;

static inline bool hx_needs_operand(const hamexp_function *function)
{
    return function->operand && function->operand->shape != HX_ANY_COLUMNS;
}

/* The option that names the file of its operand. */
static inline const char *hx_operand_option(const hamexp_function *function)
{
    return function->option ? function->option : "with";
}

/* Whether it is M or a state, which the default's command prints. */
bool hx_is_of_default_command(const hamexp_function *function);

/* What a header calls the function. */
const char *hx_stored_name(const hamexp_function *function);

/* The function of the same command that an option asks for, or NULL. */
const hamexp_function *hx_function_variant(const hamexp_function *function, const char *option);

#endif
