#include "hunt/search.h"

/* The problems that go to the code at once, so that it can run them side by side.  It is also the
 * number of climbers. */
#define BATCH 32

/* One in this many problems is a step of the climb. */
#define CLIMB_SHARE 6

/* With so many faulty problems, or time-outs, more would cost much and tell little. */
#define MOST_FAULTY 2000
#define MOST_TIMEOUTS 3

typedef struct {
    hx_catch *caught;
    hx_referee *referee;
    slong tries;
    hx_specimen climbers[BATCH]; /* the sound problems with the highest scores */
    slong climber_count;
} search;

void hx_catch_clear(hx_catch *caught)
{
    for (slong k = 0; k < caught->count; k++)
        hx_specimen_clear(caught->faulty + k);
    flint_free(caught->faulty);
}

/* The size of the next batch, up to the problem number `end`; 0 to stop. */
static slong next_count(const search *s, slong end)
{
    if (s->caught->count >= MOST_FAULTY || s->referee->timeouts >= MOST_TIMEOUTS)
        return 0;
    return FLINT_MAX(FLINT_MIN(BATCH, end - s->caught->tried), 0);
}

/* Tries a batch, and copies its faulty problems to the catch. */
static hamexp_status try_batch(const search *s, hx_specimen *batch, slong count)
{
    hx_catch *caught = s->caught;
    const hamexp_context *ctx = s->referee->ctx;
    const hamexp_status status = hx_referee_try(s->referee, batch, count);
    for (slong k = 0; k < count && !status; k++)
        if (hx_specimen_has_fault(batch + k))
            hx_specimen_init_copy(caught->faulty + caught->count++, batch + k);
    caught->tried += count;
    hx_progress(ctx, caught->tried, s->tries);
    return status;
}

static void replace_if_higher(hx_specimen *climber, const hx_specimen *other)
{
    if (other->symptom != HX_SOUND || other->score < climber->score)
        return;
    hx_specimen_clear(climber);
    hx_specimen_init_copy(climber, other);
}

static void offer_climber(search *s, const hx_specimen *candidate)
{
    if (candidate->symptom != HX_SOUND)
        return;
    if (s->climber_count < BATCH) {
        hx_specimen_init_copy(s->climbers + s->climber_count++, candidate);
        return;
    }
    hx_specimen *lowest = s->climbers;
    for (slong k = 1; k < BATCH; k++)
        if (s->climbers[k].score < lowest->score)
            lowest = s->climbers + k;
    replace_if_higher(lowest, candidate);
}

static hamexp_status roam(search *s, slong end, uint64_t *seed)
{
    hamexp_status status = HAMEXP_OK;
    while (!status && next_count(s, end) > 0) {
        const slong count = next_count(s, end);
        hx_specimen batch[BATCH];
        for (slong k = 0; k < count; k++)
            s->referee->space->draw(batch + k, &s->referee->domain, seed);
        status = try_batch(s, batch, count);
        for (slong k = 0; k < count; k++) {
            offer_climber(s, batch + k);
            hx_specimen_clear(batch + k);
        }
    }
    return status;
}

/* Each climber takes a random step, and keeps it unless its score falls. */
static hamexp_status climb(search *s, uint64_t *seed)
{
    hamexp_status status = HAMEXP_OK;
    while (!status && s->climber_count > 0 && next_count(s, s->tries) > 0) {
        const slong count = FLINT_MIN(next_count(s, s->tries), s->climber_count);
        hx_specimen batch[BATCH];
        for (slong k = 0; k < count; k++)
            s->referee->space->vary(batch + k, s->climbers + k, &s->referee->domain, seed);
        status = try_batch(s, batch, count);
        for (slong k = 0; k < count; k++) {
            replace_if_higher(s->climbers + k, batch + k);
            hx_specimen_clear(batch + k);
        }
    }
    return status;
}

hamexp_status hx_search(hx_catch *caught, hx_referee *referee, slong tries, uint64_t *seed)
{
    search s = {.caught = caught, .referee = referee, .tries = tries};
    *caught = (hx_catch){.faulty = hx_array(MOST_FAULTY + BATCH, sizeof(hx_specimen))};
    hamexp_status status = roam(&s, tries - tries / CLIMB_SHARE, seed);
    if (!status)
        status = climb(&s, seed);
    for (slong k = 0; k < s.climber_count; k++)
        hx_specimen_clear(s.climbers + k);
    return status;
}
