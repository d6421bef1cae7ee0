#include "card/ef.h"

#include <stdio.h>
#include <string.h>

#include "card/select.h"
#include "card/session.h"

enum {
    WRITE_ATTEMPTS = 3
};

static bool expect_length(const struct sim_file *file, const struct reply *reply, size_t len,
                          struct error *err)
{
    return reply->len == len || error_set(err, ERROR_MALFORMED, "%s: the card sent %zu bytes for %zu",
                                          file->path, reply->len, len);
}

static bool read_transparent(struct card *card, const struct sim_file *file, uint8_t *out,
                             struct reply *reply, struct error *err)
{
    reply->status = STATUS_OK;
    for (size_t at = 0; at < file->record_len; at += reply->len) {
        struct apdu read = { INS_READ_BINARY, (uint8_t)(at >> 8), (uint8_t)at,
                             .le = size_min(file->record_len - at, APDU_MAX_DATA) };
        if (!select_and_exchange(card, file->path, &read, reply, err))
            return false;
        if (reply->status != STATUS_OK)
            return true;
        if (!expect_length(file, reply, read.le, err))
            return false;
        memcpy(out + at, reply->data, reply->len);
    }
    return true;
}

/* Sends a record command to the file by its SFI where that is known to be safe, which spares a SELECT. */
static bool send_to_file(struct card *card, const char *path, struct apdu command, struct reply *reply,
                         struct error *err)
{
    const uint8_t *sfi = map_get(&card->proven_sfis, path);
    if (!sfi || !select_is_beside(card, path) || strcmp(card->file, path) == 0)
        return select_file(card, path, reply, err) &&
               (reply->status != STATUS_OK || apdu_send(card, &command, reply, err));
    command.p2 |= (uint8_t)(*sfi << RECORD_SFI_SHIFT);
    bool ok = apdu_send(card, &command, reply, err);
    select_note_file(card, ok && (reply_is_done(reply) || reply->status == STATUS_MORE_DATA) ? path : NULL);
    return ok;
}

static bool exchange_with_file(struct card *card, const char *path, const struct apdu *command,
                               struct reply *reply, struct error *err)
{
    if (!send_to_file(card, path, *command, reply, err) || !apdu_fetch_rest(card, false, reply, err))
        return false;
    /* Any other refusal has changed nothing, and may be over the SFI or a forgotten PIN. */
    return reply_is_done(reply) || reply->status == STATUS_MEMORY_FAULT ||
           select_and_exchange(card, path, command, reply, err);
}

bool ef_read_record(struct card *card, const struct sim_file *file, size_t record, uint8_t *out,
                    struct reply *reply, struct error *err)
{
    if (file->structure == FILE_TRANSPARENT)
        return read_transparent(card, file, out, reply, err);
    struct apdu read = { INS_READ_RECORD, (uint8_t)record, RECORD_ABSOLUTE, .le = file->record_len };
    if (!exchange_with_file(card, file->path, &read, reply, err))
        return false;
    if (reply->status != STATUS_OK)
        return true;
    if (!expect_length(file, reply, file->record_len, err))
        return false;
    memcpy(out, reply->data, reply->len);
    return true;
}

bool ef_search(struct card *card, const struct sim_file *file, struct bytes content,
               bool found[UINT8_MAX + 1], struct error *err)
{
    if (card->identity.is_2g || card->lacks_search || file->structure == FILE_TRANSPARENT)
        return true;
    /* With a pattern as long as the record, it makes no difference where the card looks for it. */
    struct apdu search = { INS_SEARCH_RECORD, 1, RECORD_ABSOLUTE, content, APDU_LE_ANY };
    struct reply reply;
    if (!send_to_file(card, file->path, search, &reply, err))
        return false;
    if (reply.status == STATUS_MORE_DATA && reply.len == 0 &&
        (uint8_t)reply.status_word == file->record_count) {
        memset(found + 1, true, file->record_count); /* as many hits as records: no need to fetch the list */
        return true;
    }
    if (!apdu_fetch_rest(card, false, &reply, err))
        return false;
    card->lacks_search =
        reply.status == STATUS_UNKNOWN_INSTRUCTION || reply.status == STATUS_WRONG_PARAMETERS;
    for (size_t i = 0; reply.status == STATUS_OK && i < reply.len; i++)
        found[reply.data[i]] = true;
    return true;
}

/* Cards differ in how they blank a record, but use only 00 and FF. Two bytes of them may well be a UID. */
bool ef_looks_unused(struct bytes record)
{
    for (size_t i = 0; i < record.len; i++)
        if (record.data[i] != 0x00 && record.data[i] != 0xFF)
            return false;
    return record.len > 2 || bytes_all(record, 0x00) || bytes_all(record, 0xFF);
}

static struct apdu update_command(const struct sim_file *file, size_t record, struct bytes content)
{
    if (file->structure == FILE_TRANSPARENT)
        return (struct apdu){ INS_UPDATE_BINARY, .data = content };
    return (struct apdu){ INS_UPDATE_RECORD, (uint8_t)record, RECORD_ABSOLUTE, content };
}

bool ef_holds(struct card *card, const struct sim_file *file, size_t record, struct bytes content, bool *does,
              struct error *err)
{
    uint8_t now[APDU_MAX_DATA];
    struct reply reply;
    if (!ef_read_record(card, file, record, now, &reply, err))
        return false;
    *does = reply.status == STATUS_OK && bytes_equal(content, (struct bytes){ now, file->record_len });
    return true;
}

bool ef_write_record(struct card *card, const struct sim_file *file, size_t record, struct bytes content,
                     struct error *err)
{
    struct apdu update = update_command(file, record, content);
    struct reply reply;
    if (!card_prepare_change(card, err))
        return false;
    for (int attempt = 0; attempt < WRITE_ATTEMPTS; attempt++) {
        if (!exchange_with_file(card, file->path, &update, &reply, err))
            return false;
        bool is_written = reply_is_done(&reply);
        /* After a memory fault the record may hold the old bytes, the new ones or neither. */
        if (reply.status == STATUS_MEMORY_FAULT && !ef_holds(card, file, record, content, &is_written, err))
            return false;
        if (is_written)
            return true;
        if (reply.status != STATUS_MEMORY_FAULT)
            break;
    }
    char action[sizeof "write record 255 of"];
    snprintf(action, sizeof action, "write record %u of", (uint8_t)record);
    return ef_refusal(err, &reply, file->update, action, file->path);
}

bool ef_refusal(struct error *err, const struct reply *reply, enum access needed, const char *verb,
                const char *path)
{
    if (reply->status == STATUS_DENIED && (needed == ACCESS_PIN || needed == ACCESS_PIN2))
        return card_needs_secret(err, needed == ACCESS_PIN ? SECRET_PIN : SECRET_PIN2);
    return apdu_refusal(err, reply, "%s %s", verb, path);
}
