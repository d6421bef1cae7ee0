#include "tests/fuzz/support/cards.h"

#include <string.h>

#include "codec/calendar/feed.h"
#include "codec/image/profile.h"
#include "codec/report/activity.h"
#include "codec/report/inspection.h"
#include "codec/report/plain.h"
#include "codec/text/utf8.h"
#include "tests/fuzz/support/fuzz.h"

enum {
    SLOTS = 5,
    CONTACTS = 3,
    MOST_PROFILES = 32,
    MOST_RECORDS_DRAWN = 12,
    MOST_TEXT = 64,
};

enum scribble {
    SCRIBBLE_WRITE,
    SCRIBBLE_WRITE_BYTE,
    SCRIBBLE_COPY,
    SCRIBBLE_RESHAPE,
    SCRIBBLE_RULES,
    SCRIBBLE_WITHHOLD,
    SCRIBBLE_DROP,
    SCRIBBLE_KINDS,
};

struct image draw_profile(struct arena *mem, struct bytes *input)
{
    static struct arena lasting;
    static struct image made[MOST_PROFILES];
    static size_t count;
    for (; count < MOST_PROFILES && profile_at(count); count++) {
        made[count] = profile_make(&lasting, profile_at(count), FUZZ_ICCID, SLOTS);
        profile_fill(&lasting, &made[count], CONTACTS);
    }
    struct image image = made[draw_below(input, count)];
    image.snapshot = snapshot_copy(mem, &image.snapshot);
    return image;
}

static void overwrite(struct sim_file *file, size_t record, size_t offset, struct bytes content)
{
    size_t len = size_min(content.len, file->record_len - offset);
    if (file->data && file->record_count > 0 && len > 0)
        memmove(file->data + record * file->record_len + offset, content.data, len);
}

static void reshape(struct arena *mem, struct bytes *input, struct sim_file *file)
{
    const struct sim_file old = *file;
    file->record_len = draw_below(input, UINT8_MAX + 1);
    file->record_count = old.structure == FILE_TRANSPARENT ? 1 : draw_below(input, MOST_RECORDS_DRAWN);
    file->data = memset(arena_alloc(mem, file->record_count, file->record_len), 0xFF,
                        file->record_count * file->record_len);
    for (size_t i = 0; i < file->record_count; i++)
        overwrite(file, i, 0, sim_file_record(&old, i + 1));
}

void draw_scribble(struct arena *mem, struct bytes *input, struct snapshot *card)
{
    if (card->files.count == 0)
        return;
    enum scribble scribble = (enum scribble)draw_below(input, SCRIBBLE_KINDS);
    struct sim_file *file = &card->files.items[draw_below(input, card->files.count)];
    size_t record = draw_below(input, file->record_count), offset = draw_below(input, file->record_len);
    switch (scribble) {
    case SCRIBBLE_WRITE:
        overwrite(file, record, offset, draw_bytes(input));
        break;
    case SCRIBBLE_WRITE_BYTE:
        overwrite(file, record, offset, (struct bytes){ &(uint8_t){ (uint8_t)draw_below(input, 256) }, 1 });
        break;
    case SCRIBBLE_COPY:
        overwrite(file, record, 0, sim_file_record(file, 1 + draw_below(input, file->record_count)));
        break;
    case SCRIBBLE_RESHAPE:
        reshape(mem, input, file);
        break;
    case SCRIBBLE_RULES:
        file->update = (enum access)draw_below(input, ACCESS_UNKNOWN + 1);
        file->sfi = (uint8_t)draw_below(input, MOST_RECORDS_DRAWN);
        break;
    case SCRIBBLE_WITHHOLD:
        file->data = NULL;
        file->is_deactivated = draw_below(input, 2);
        break;
    case SCRIBBLE_DROP:
    case SCRIBBLE_KINDS:
        *file = card->files.items[--card->files.count];
        break;
    }
}

const char *draw_text(struct arena *mem, struct bytes *input)
{
    struct bytes text = { 0 };
    size_t len = draw_below(input, MOST_TEXT);
    bytes_take(input, size_min(len, input->len), &text);
    return utf8_repair(mem, text);
}

void must_inspect(struct arena *mem, const struct snapshot *card)
{
    json_t *report = inspection_json(mem, card, &(struct inspected_state){ 0 });
    assert(utf8_is_clean(plain_report(mem, report)));
    must_render(report);
    for (enum activity activity = ACTIVITY_CALLS; activity <= ACTIVITY_MESSAGES; activity++) {
        report = activity_json(mem, card, activity);
        assert(utf8_is_clean(plain_report(mem, report)));
        assert(utf8_is_valid(activity_csv(mem, report, activity)));
        must_render(report);
    }
    assert(utf8_is_valid(feed_of_calls(mem, card, 0)));
}

void must_be_same_card(const struct snapshot *got, const struct snapshot *wanted)
{
    assert(got->is_2g == wanted->is_2g && got->files.count == wanted->files.count);
    for (size_t i = 0; i < got->files.count; i++) {
        const struct sim_file *a = &got->files.items[i], *b = &wanted->files.items[i];
        must_match_text(a->path, b->path);
        assert(a->structure == b->structure && a->sfi == b->sfi && a->is_deactivated == b->is_deactivated);
        assert(a->read == b->read && a->update == b->update && a->record_count == b->record_count);
        for (size_t record = 1; record <= a->record_count; record++)
            assert(bytes_equal(sim_file_record(a, record), sim_file_record(b, record)));
    }
}
