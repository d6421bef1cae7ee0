/* Invented contacts. Their numbers are from the ranges that Ofcom keeps for fiction. */
#include "codec/image/profile.h"
#include "codec/sim/edit/editor.h"

static const struct sample {
    const char *name, *nickname, *mailbox, *group;
    bool has_work_number;
} samples[] = {
    { "Ada Hartley", NULL, "ada", "Family", true },
    { "Jörg Müller", NULL, "joerg", "Work", true },
    { "Ирина Волкова", "Ира", "irina", "Friends" },
    { "Ελένη Παππά", NULL, "eleni", "Friends" },
    { "李明", NULL, "liming", "Work", true },
    { "ليلى حداد", NULL, "layla", "Friends" },
    { "נועה לוי", NULL, NULL, "Friends" },
    { "अनिल शर्मा", NULL, "anil", "Work" },
    { "山田 花子", "はなちゃん", NULL, NULL },
    { "José Núñez", "Pepe", "jose", "Family" },
    { "김서연", NULL, NULL, NULL },
    { "Dr. Okafor", NULL, NULL, NULL, true },
    { "Åsa Sjöberg", NULL, "asa", NULL },
    { "Łucja Wójcik", NULL, NULL, "Work" },
    { "Grandma", "Nan", NULL, "Family" },
    { "Taxi" },
};

static struct entry sample_entry(struct arena *mem, size_t index)
{
    const struct sample *sample = &samples[index % COUNT_OF(samples)];
    size_t round = index / COUNT_OF(samples);
    const char *mark = round ? arena_printf(mem, "%zu", round + 1) : "";
    struct entry entry = { 0 };
    entry_add(mem, &entry, FIELD_NAME, arena_printf(mem, "%s%s%s", sample->name, round ? " " : "", mark));
    entry_add(mem, &entry, FIELD_NUMBER, arena_printf(mem, "+447700900%03zu", index));
    if (sample->has_work_number)
        entry_add(mem, &entry, FIELD_EXTRA_NUMBER, arena_printf(mem, "+442079460%03zu", index))->label =
            "Work";
    if (sample->nickname)
        entry_add(mem, &entry, FIELD_NICKNAME, sample->nickname);
    if (sample->mailbox)
        entry_add(mem, &entry, FIELD_EMAIL, arena_printf(mem, "%s%s@example.org", sample->mailbox, mark));
    if (sample->group)
        entry_add(mem, &entry, FIELD_GROUP, sample->group);
    return entry;
}

void profile_fill(struct arena *mem, struct image *image, size_t count)
{
    struct layouts layouts = layouts_find(mem, &image->snapshot);
    struct editor editor = { .book = phonebook_decode(mem, layouts_get(&layouts, "")) };
    for (size_t i = 0; i < count; i++) {
        struct slot *slot = editor_free_slot(&editor, FORMAT_NUMBER);
        if (!slot)
            break;
        struct entry wanted = sample_entry(mem, i), shortfalls = { 0 };
        editor_store(&editor, slot, &wanted, &shortfalls);
    }
    editor_finish(&editor);
}
