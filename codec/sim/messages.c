#include "codec/sim/messages.h"

#include <stdlib.h>
#include <string.h>

#include "codec/sim/fid.h"
#include "codec/sim/subscription.h"
#include "codec/sim/ucs2.h"
#include "codec/text/utf8.h"

#define GAP "[…]"

struct stored_part {
    struct sms sms;
    size_t record;
    bool is_taken;
};

struct stored_parts LIST_OF(struct stored_part);

static bool belong_together(const struct sms *a, const struct sms *b)
{
    return a->reference == b->reference && a->part_count == b->part_count &&
           a->is_outgoing == b->is_outgoing && strcmp(a->address, b->address) == 0;
}

/* References come round again, so of two candidates the one closer in time is taken. */
static struct stored_part *take_part(const struct stored_parts *parts, struct stored_part *seed,
                                     unsigned number)
{
    struct stored_part *best = seed->sms.part == number ? seed : NULL;
    int64_t least_gap = best ? 0 : INT64_MAX;
    LIST_FOR_EACH (struct stored_part, part, parts) {
        if (part->is_taken || part->sms.part != number || !belong_together(&part->sms, &seed->sms))
            continue;
        int64_t gap = llabs(timestamp_seconds(&part->sms.time) - timestamp_seconds(&seed->sms.time));
        if (gap < least_gap) {
            least_gap = gap;
            best = part;
        }
    }
    if (best)
        best->is_taken = true;
    return best;
}

/* Parts are decoded in runs, since a sender may cut between the halves of an escape or a surrogate pair. */
struct joiner {
    struct buffer text, data, run;
    enum gsm_coding coding;
};

static void end_run(struct joiner *joiner)
{
    struct bytes run = buffer_bytes(&joiner->run);
    const char *text = "";
    switch (joiner->coding) {
    case GSM_CODING_PACKED:
        text = gsm_decode(joiner->text.mem, run);
        break;
    case GSM_CODING_UCS2:
        ucs2_decode(joiner->text.mem, run, &text);
        break;
    case GSM_CODING_OCTETS:
        buffer_add(&joiner->data, run);
        break;
    }
    buffer_add_text(&joiner->text, text);
    joiner->run.len = 0;
}

static void add_part(struct arena *mem, const struct stored_part *part, struct joiner *joiner,
                     struct message *message)
{
    if (message->records.count == 0)
        message->first = part->sms;
    if (part->sms.status == SMS_UNREAD)
        message->first.status = SMS_UNREAD;
    *LIST_PUSH(mem, &message->records) = part->record;
    if (part->sms.coding != joiner->coding)
        end_run(joiner);
    joiner->coding = part->sms.coding;
    buffer_add(&joiner->run, part->sms.content);
}

static struct message join(struct arena *mem, const struct stored_parts *parts, struct stored_part *seed)
{
    struct message message = { 0 };
    struct joiner joiner = { .text.mem = mem, .data.mem = mem, .run.mem = mem };
    bool is_in_gap = false;
    for (unsigned number = 1; number <= seed->sms.part_count; number++) {
        const struct stored_part *part = take_part(parts, seed, number);
        if (part) {
            add_part(mem, part, &joiner, &message);
        } else if (!is_in_gap && seed->sms.coding != GSM_CODING_OCTETS) {
            end_run(&joiner);
            buffer_add_text(&joiner.text, GAP);
        }
        is_in_gap = !part;
    }
    end_run(&joiner);
    message.text = utf8_repair(mem, buffer_bytes(&joiner.text));
    message.data = buffer_bytes(&joiner.data);
    return message;
}

static struct stored_parts read_parts(struct arena *mem, const struct sim_file *file, struct inbox *inbox)
{
    struct stored_parts parts = { 0 };
    for (size_t record = 1; record <= file->record_count; record++) {
        struct stored_part part = { .record = record };
        struct error fault;
        if (sms_is_free(sim_file_record(file, record)))
            continue;
        inbox->used++;
        if (sms_decode(mem, sim_file_record(file, record), &part.sms, &fault))
            *LIST_PUSH(mem, &parts) = part;
        else
            strings_add(mem, &inbox->warnings,
                        arena_printf(mem, "EF_SMS record %zu: %s", record, fault.text));
    }
    return parts;
}

struct inbox inbox_decode(struct arena *mem, const struct snapshot *snapshot)
{
    const struct sim_file *file = subscription_file(mem, snapshot, FID_SMS, PATH_TELECOM);
    if (!file)
        return (struct inbox){ 0 };
    struct inbox inbox = { .capacity = file->record_count };
    if (!file->data)
        strings_add(mem, &inbox.warnings, "EF_SMS cannot be read");
    struct stored_parts parts = read_parts(mem, file, &inbox);
    LIST_FOR_EACH (struct stored_part, part, &parts) {
        if (!part->is_taken) {
            struct message message = join(mem, &parts, part);
            *LIST_PUSH(mem, &inbox.messages) = message;
        }
    }
    return inbox;
}
