#include "codec/sim/edit/restore.h"

#include "codec/sim/layout.h"

struct file_pair {
    struct sim_file *now;
    const struct sim_file *saved;
};

struct file_pairs LIST_OF(struct file_pair);

static bool pair_up(struct arena *mem, struct file_pairs *pairs, struct sim_file *now,
                    const struct sim_file *saved)
{
    if (!now || !saved)
        return !now && !saved;
    *LIST_PUSH(mem, pairs) = (struct file_pair){ now, saved };
    return now->record_len == saved->record_len && now->record_count == saved->record_count &&
           now->sfi == saved->sfi;
}

/* What is pointed to comes first and EF_ADN last, so that a name appears only when its entry is whole. */
static bool pair_set(struct arena *mem, struct file_pairs *pairs, const struct file_set *now,
                     const struct file_set *saved)
{
    if (now->fields.count != saved->fields.count)
        return false;
    for (size_t role = ROLE_COUNT - 1; role > ROLE_IAP; role--)
        if (!pair_up(mem, pairs, now->files[role], saved->files[role]))
            return false;
    for (size_t i = 0; i < now->fields.count; i++) {
        const struct field_file *a = &now->fields.items[i], *b = &saved->fields.items[i];
        if (a->role != b->role || a->type != b->type || !pair_up(mem, pairs, a->file, b->file))
            return false;
    }
    return pair_up(mem, pairs, now->files[ROLE_IAP], saved->files[ROLE_IAP]) &&
           pair_up(mem, pairs, now->files[ROLE_ADN], saved->files[ROLE_ADN]);
}

static bool pair_book(struct arena *mem, struct file_pairs *pairs, const struct layout *now,
                      const struct layout *saved)
{
    if (now->sets.count != saved->sets.count || !pair_up(mem, pairs, now->puid, saved->puid))
        return false;
    for (size_t i = 0; i < now->sets.count; i++)
        if (!pair_set(mem, pairs, &now->sets.items[i], &saved->sets.items[i]))
            return false;
    return true;
}

static bool differs(const struct file_pairs *pairs)
{
    LIST_FOR_EACH (const struct file_pair, pair, pairs)
        for (size_t record = 1; record <= pair->now->record_count; record++)
            if (!bytes_equal(sim_file_record(pair->now, record), sim_file_record(pair->saved, record)))
                return true;
    return false;
}

/* Past both, so that nobody has seen the new PBID before (TS 31.102 4.4.2.12.2). */
static void plan_counters(struct arena *mem, struct plan *plan, const struct layout *now,
                          const struct layout *saved)
{
    uint32_t ours = sim_file_counter(now->psc), theirs = sim_file_counter(saved->psc);
    uint32_t psc = ((ours > theirs ? ours : theirs) + 1) % UINT32_MAX;
    const uint8_t content[PSC_LEN] = { (uint8_t)(psc >> 24), (uint8_t)(psc >> 16), (uint8_t)(psc >> 8),
                                       (uint8_t)psc };
    plan_write(mem, plan, now->psc, 1, (struct bytes){ content, sizeof content });
    plan_write(mem, plan, now->cc, 1, sim_file_record(saved->cc, 1));
}

static const char *why_skipped(const struct layout *now, bool may_need_pin2)
{
    if (layout_is_read_only(now))
        return "only the card's issuer can change it";
    return now->update == ACCESS_PIN2 && !may_need_pin2 ? "it needs PIN2" : NULL;
}

static void skip(struct arena *mem, struct restoration *out, const struct layout *saved, const char *reason)
{
    strings_add(mem, &out->skipped,
                arena_printf(mem, "the %s book stays as it is: %s", sim_book_kind_name(saved->kind), reason));
}

static bool plan_book(struct arena *mem, const struct layout *now, const struct layout *saved,
                      bool may_need_pin2, struct restoration *out, struct error *err)
{
    struct file_pairs pairs = { 0 };
    bool is_phonebook = saved->kind == SIM_BOOK_GLOBAL || saved->kind == SIM_BOOK_LOCAL;
    if (now && (now->is_withheld || saved->is_withheld)) {
        skip(mem, out, saved, "it is deactivated or closed, on the card or in the image");
    } else if (!now || !pair_book(mem, &pairs, now, saved)) {
        if (is_phonebook)
            return error_set(err, ERROR_CONFLICT,
                             "the card's %s phonebook is not laid out like the image's; "
                             "`simbook export` and `simbook import` move contacts between any cards",
                             sim_book_kind_name(saved->kind));
        skip(mem, out, saved, "the card has none like it");
    } else if (differs(&pairs) && why_skipped(now, may_need_pin2)) {
        skip(mem, out, saved, why_skipped(now, may_need_pin2));
    } else if (differs(&pairs)) {
        out->needs_pin2 |= now->update == ACCESS_PIN2;
        if (now->psc)
            plan_counters(mem, &out->plan, now, saved);
        LIST_FOR_EACH (const struct file_pair, pair, &pairs)
            for (size_t record = 1; record <= pair->now->record_count; record++)
                plan_write(mem, &out->plan, pair->now, record, sim_file_record(pair->saved, record));
    }
    return true;
}

bool restore_plan(struct arena *mem, const struct snapshot *now, const struct snapshot *saved,
                  bool may_need_pin2, struct restoration *out, struct error *err)
{
    struct snapshot working = snapshot_copy(mem, now);
    struct layouts books = layouts_find(mem, &working), saved_books = layouts_find(mem, saved);
    *out = (struct restoration){ 0 };
    LIST_FOR_EACH (const struct layout, book, &saved_books)
        if (book->kind != SIM_BOOK_HIDDEN && /* it has the files of its phonebook */
            !plan_book(mem, layouts_get(&books, book->suffix), book, may_need_pin2, out, err))
            return false;
    return true;
}
