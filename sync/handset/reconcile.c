#include "sync/handset/reconcile.h"

#include <string.h>

#include "sync/engine/merge.h"
#include "sync/handset/base.h"

/* The three sides, parsed afresh for each merge, which changes them. */
struct trial {
    struct arena *mem;
    const struct reconciliation *sides;
    const struct handset_limits *limits;
    struct handset_doubt doubt;
    struct vcard *ours, *base, *returned;
};

static bool has_base(const struct reconciliation *sides)
{
    return sides->held.len > 0 && sides->mode != HANDSET_REFRESH_FROM_CLIENT;
}

static enum handset_absence absence_in(const struct reconciliation *sides)
{
    if (sides->mode == HANDSET_REFRESH_FROM_CLIENT)
        return ABSENCE_IS_DELETION;
    if (!has_base(sides))
        return ABSENCE_IS_UNKNOWN;
    return sides->mode == HANDSET_SLOW ? ABSENCE_IS_LOSS : ABSENCE_IS_DELETION;
}

/* Without a base, the handset is compared with what it would be sent. */
static bool parse_sides(struct trial *trial, struct error *err)
{
    const struct reconciliation *sides = trial->sides;
    if (!vcard_parse(trial->mem, sides->stored, &trial->ours, err) ||
        !vcard_parse(trial->mem, has_base(sides) ? sides->held : sides->stored, &trial->base, err) ||
        !vcard_parse(trial->mem, sides->returned, &trial->returned, err))
        return false;
    if (!has_base(sides))
        trial->base = handset_fit(trial->base, trial->limits);
    /* An empty property is a sign that the handset has such a field, which matters only to a deletion. */
    if (trial->doubt.absence != ABSENCE_IS_DELETION)
        handset_drop_empty(trial->returned);
    bool is_exact = has_base(sides) && sides->is_own_wording && trial->doubt.absence == ABSENCE_IS_DELETION;
    if (!is_exact)
        handset_settle_base(trial->base, trial->returned, trial->limits, trial->doubt);
    handset_drop_empty(trial->base);
    handset_drop_empty(trial->returned);
    return true;
}

static void drop_fn(struct vcard *card)
{
    VCARD_FOR_EACH (fn, card, "FN")
        vcard_remove(fn);
}

static bool run(struct trial *trial, enum merge_rule rule, struct bytes *merged, bool *has_conflict,
                struct error *err)
{
    if (!parse_sides(trial, err))
        return false;
    /* An FN that only one side has is made from N, and says nothing of its own. */
    if (vcard_find(trial->returned, "N") &&
        !(vcard_find(trial->base, "FN") && vcard_find(trial->returned, "FN"))) {
        drop_fn(trial->base);
        drop_fn(trial->returned);
    }
    *has_conflict = merge_vcard(trial->ours, trial->base, trial->returned, rule);
    *merged = vcard_write(trial->ours);
    return true;
}

/* Whether merging our card into the handset's would change that. */
static bool find_news(struct trial *trial, struct reconciled *result, struct error *err)
{
    struct vcard *view, *target;
    if (!vcard_parse(trial->mem, result->vcard, &view, err) ||
        !vcard_parse(trial->mem, trial->sides->returned, &target, err))
        return false;
    view = handset_fit(view, trial->limits);
    handset_drop_empty(target);
    bool has_fn = vcard_find(target, "FN") && vcard_find(view, "FN");
    if (!has_fn) /* the merge would make one */
        vcard_set_text(vcard_find_or_add(target, "FN"), vcard_display_name(view, NAME_GIVEN_FIRST));
    struct bytes before = vcard_write(target);
    merge_vcard(target, NULL, view, MERGE_THEIRS_WIN);
    result->has_news = !bytes_equal(vcard_write(target), before);
    return true;
}

bool handset_reconcile(struct arena *mem, const struct reconciliation *sides,
                       const struct handset_limits *limits, struct reconciled *result, struct error *err)
{
    struct trial trial = { mem, sides, limits, { absence_in(sides), .cuts_between_words = true } };
    bool is_first_meeting = trial.doubt.absence == ABSENCE_IS_UNKNOWN, has_conflict;
    enum merge_rule rule = is_first_meeting ? MERGE_OURS_WIN : MERGE_THEIRS_WIN;
    enum merge_rule other_rule = is_first_meeting ? MERGE_THEIRS_WIN : MERGE_OURS_WIN;
    *result = (struct reconciled){ .has_news = has_base(sides) && !sides->is_in_step };
    if (!run(&trial, rule, &result->vcard, &has_conflict, err))
        return false;
    /* A handset that sends only changes has changed something. If all that differs is a value that ends some
     * words early, then somebody has deleted those words. */
    bool sends_only_changes = sides->mode == HANDSET_TWO_WAY || sides->mode == HANDSET_ONE_WAY_FROM_CLIENT;
    if (sends_only_changes && has_base(sides) && bytes_equal(result->vcard, sides->stored)) {
        trial.doubt.cuts_between_words = false;
        if (!run(&trial, rule, &result->vcard, &has_conflict, err))
            return false;
    }
    if (has_conflict && !run(&trial, other_rule, &result->loser, &has_conflict, err))
        return false;
    return result->has_news || trial.doubt.absence == ABSENCE_IS_DELETION || find_news(&trial, result, err);
}
