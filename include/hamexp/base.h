/* Statuses, limits and the context.  Include <hamexp.h>, not this file. */
#ifndef HAMEXP_BASE_H
#define HAMEXP_BASE_H

#define HAMEXP_VERSION_MAJOR 1
#define HAMEXP_VERSION_MINOR 2
#define HAMEXP_VERSION_PATCH 0

/* The version of the library in use, as "MAJOR.MINOR.PATCH". */
const char *hamexp_version(void);

/* The values 0 to 4 are also the exit statuses of the program. */
typedef enum hamexp_status {
    HAMEXP_OK = 0,
    HAMEXP_DIFFERENT = 1,  /* a check found a difference */
    HAMEXP_BAD_INPUT = 2,  /* the data is malformed, missing or unfit for the request */
    HAMEXP_LIMIT = 3,      /* a limit was reached; nothing was guessed */
    HAMEXP_BAD_OUTPUT = 4, /* a write failed */
    HAMEXP_MISUSE = 5,     /* a null pointer, an index out of range, an unknown constant */
    HAMEXP_CANCELLED = 6   /* only after hamexp_context_cancel */
} hamexp_status;

#define HAMEXP_MAX_ORDER 500
#define HAMEXP_MAX_DIGITS 1000000

/* The routes give the same values.  A forced one may reach a limit that HAMEXP_AUTO does not. */
typedef enum hamexp_method {
    HAMEXP_AUTO = 0,
    HAMEXP_SPECTRAL = 1, /* roots and weights once, then one dot product a value */
    HAMEXP_DIRECT = 2,   /* scaling and squaring in ball arithmetic, for each tau */
    HAMEXP_SERIES = 3    /* Taylor's series on each column, over the entries that are not 0 */
} hamexp_method;

/* A context says how work is done, and receives the message of a failure.  It never changes a
 * value.  Wherever a function takes one, NULL stands for the defaults and drops the message. */
typedef struct hamexp_context hamexp_context;

/* NULL if memory is exhausted. */
hamexp_context *hamexp_context_new(void);
void hamexp_context_free(hamexp_context *ctx);

/* The place and cause of the last failure, in one line; valid until the next call with ctx. */
const char *hamexp_context_message(const hamexp_context *ctx);

/* That message without its outermost place, for a caller that names the place in its own terms. */
const char *hamexp_context_cause(const hamexp_context *ctx);

/* If that place is one matrix of hamexp_expm_doubles or its kin, its index; otherwise -1. */
int64_t hamexp_context_failed_matrix(const hamexp_context *ctx);

void hamexp_context_set_method(hamexp_context *ctx, hamexp_method method);

/* The highest working precision.  The default, 0, is 2^18 bits plus an allowance that grows
 * with the digits asked for and the length of the input. */
void hamexp_context_set_max_bits(hamexp_context *ctx, int64_t bits);

/* Work estimated to need more memory is refused before it starts.  The default, 0, is three
 * quarters of what the machine and the resource limits of the process allow. */
void hamexp_context_set_max_memory(hamexp_context *ctx, uint64_t bytes);

/* The most threads that the writing of a table and hamexp_expm_doubles with its kin use; no other
 * function starts any, and none outlives its call.  The default, 0, follows OMP_NUM_THREADS, or
 * else the CPU affinity.  OMP_THREAD_LIMIT bounds either. */
void hamexp_context_set_threads(hamexp_context *ctx, unsigned threads);

/* Makes the call that is using ctx, and every later one, return HAMEXP_CANCELLED at its next step.
 * A step is one row, root or weight, or one call of FLINT, which cannot be interrupted.  Objects
 * stay usable.  Alone of all functions, this may be called from any thread or a signal handler. */
void hamexp_context_cancel(hamexp_context *ctx);

/* Lets calls with ctx run again. */
void hamexp_context_resume(hamexp_context *ctx);

/* Called as the rows of a table are written: by one thread at a time, but by any of them. */
typedef void hamexp_progress_handler(uint64_t done, uint64_t total, void *data);
void hamexp_context_set_progress_handler(hamexp_context *ctx, hamexp_progress_handler *handler,
                                         void *data);

/* Called as a step that may be long begins, with a phrase that lasts, such as "summing the series",
 * and its precision, or 0 if it is exact; and with NULL as the step ends.  Steps nest.  Each thread
 * tells of its own, and several may call at once. */
typedef void hamexp_activity_handler(const char *what, int64_t bits, void *data);
void hamexp_context_set_activity_handler(hamexp_context *ctx, hamexp_activity_handler *handler,
                                         void *data);

/* Notes are remarks that are no failure, such as "the matrix is not Hamiltonian". */
typedef void hamexp_note_handler(const char *note, void *data);
void hamexp_context_set_note_handler(hamexp_context *ctx, hamexp_note_handler *handler, void *data);

/* A note that advises a flag writes its name between these two, by default "--" and "".  They must
 * last as long as the context. */
void hamexp_context_set_flag_spelling(hamexp_context *ctx, const char *before, const char *after);

/* Makes GMP, MPFR and FLINT allocate through these functions, in the whole process; call it before
 * any other.  They must not return NULL: a program can thus end in its own way where those
 * libraries would abort. */
void hamexp_set_memory_functions(void *(*allocate)(size_t), void *(*allocate_zeros)(size_t, size_t),
                                 void *(*resize)(void *, size_t), void (*release)(void *));

/* No call depends on the caller's rounding mode or flush-to-zero, but the caller's own conversions
 * do.  For those, the first function gives its thread the arithmetic that the library works in, and
 * returns what it found; or NULL, with no change, for want of memory.  The second, in the same
 * thread, puts that back and frees it. */
typedef struct hamexp_arithmetic hamexp_arithmetic;
hamexp_arithmetic *hamexp_arithmetic_reset(void);
void hamexp_arithmetic_restore(hamexp_arithmetic *found);

/* Releases a string that the library returned. */
void hamexp_free_string(char *string);

/* Releases the caches that FLINT and MPFR keep for the calling thread.  Call it before a thread
 * that used the library ends, once it has freed its objects. */
void hamexp_free_cache(void);

#endif
