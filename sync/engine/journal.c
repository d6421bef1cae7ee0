#include "sync/engine/journal.h"

#include <stdlib.h>
#include <string.h>

#include "base/hex.h"
#include "codec/text/ascii.h"

struct record_ref journal_shared_record(const struct layout *layout, const struct plan_step *step)
{
    LIST_FOR_EACH (const struct file_set, set, &layout->sets)
        for (enum file_role role = 0; role < ROLE_COUNT; role++)
            if (file_role_is_shared(role) && set->files[role] &&
                strcmp(set->files[role]->path, step->path) == 0)
                return (struct record_ref){ set->files[role], role, (uint8_t)step->record };
    return (struct record_ref){ 0 };
}

static void add_lines(struct arena *mem, const struct layout *layout, const struct plan *plan,
                      struct strings *lines)
{
    LIST_FOR_EACH (const struct plan_step, step, plan) {
        if (!journal_shared_record(layout, step).file)
            continue;
        const char *line = arena_printf(mem, "%s %zu %s %s\n", step->path, step->record,
                                        hex_encode(mem, step->old_bytes), hex_encode(mem, step->new_bytes));
        if (!strings_contain(lines, line))
            strings_add(mem, lines, line);
    }
}

const char *journal_encode(struct arena *mem, const struct layout *layout, const struct plan *watched,
                           const struct plan *plan)
{
    struct strings lines = { 0 };
    add_lines(mem, layout, watched, &lines);
    add_lines(mem, layout, plan, &lines);
    return strings_join(mem, &lines, "");
}

struct plan journal_decode(struct arena *mem, const char *text)
{
    struct plan plan = { 0 };
    for (struct bytes rest = bytes_of(text); rest.len > 0;) {
        struct bytes line = ascii_take_line(&rest);
        struct plan_step step = { .path = arena_text(mem, ascii_take_until(&line, ' ')) };
        step.record = strtoul(arena_text(mem, ascii_take_until(&line, ' ')), NULL, 10);
        if (hex_decode(mem, ascii_take_until(&line, ' '), &step.old_bytes) &&
            hex_decode(mem, line, &step.new_bytes))
            *LIST_PUSH(mem, &plan) = step;
    }
    return plan;
}
