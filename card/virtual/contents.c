/* The commands on an EF's content. Records are addressed by number only, which is all that simbook sends. */
#include <string.h>

#include "card/virtual/commands.h"
#include "codec/sim/catalogue.h"
#include "codec/sim/fid.h"

enum {
    BINARY_BY_SFI = 0x80, /* in P1 */
    RECORD_MODE_MASK = 0x07,
};

struct access_rules virtual_rules(const struct virtual_card *card, const struct sim_file *file)
{
    enum access activation = ACCESS_ADM;
    uint16_t fid = path_fid(file->path);
    for (const struct list_file *row = list_files; row < list_files + list_file_count; row++)
        if (row->kind == SIM_BOOK_ICE && row->fid == fid)
            activation = ACCESS_PIN;
    if (fid == FID_ADN_2G && card->image->snapshot.is_2g)
        activation = ACCESS_PIN2;
    return (struct access_rules){ file->read, file->update, activation, activation };
}

static bool is_granted(const struct virtual_card *card, enum access access)
{
    switch (access) {
    case ACCESS_ALWAYS:
        return true;
    case ACCESS_PIN:
    case ACCESS_UNKNOWN:
        return card->has_pin || !card->image->pin.is_enabled;
    case ACCESS_PIN2:
        return card->has_pin2;
    case ACCESS_ADM:
    case ACCESS_NEVER:
        break;
    }
    return false;
}

/* A dump shows whatever it has, and takes no change. */
static bool may(const struct virtual_card *card, enum access access, bool is_change)
{
    return card->image->is_foreign ? !is_change : is_granted(card, access);
}

static bool select_by_sfi(struct virtual_card *card, unsigned sfi)
{
    if (card->image->snapshot.is_2g || card->image->quirks[QUIRK_NO_SFI])
        return false;
    LIST_FOR_EACH (struct sim_file, file, &card->image->snapshot.files) {
        if (file->sfi == sfi && bytes_equal(path_parent(file->path), bytes_of(card->directory))) {
            card->file = file;
            return true;
        }
    }
    return false;
}

/* Whether the command may go ahead on card->file. */
static enum status open_file(struct virtual_card *card, unsigned sfi, bool is_binary, bool is_change)
{
    if (sfi && !select_by_sfi(card, sfi))
        return STATUS_NO_FILE;
    const struct sim_file *file = card->file;
    if (!file)
        return STATUS_NO_CURRENT_FILE;
    if (is_binary != (file->structure == FILE_TRANSPARENT) || (is_change && file->structure == FILE_CYCLIC))
        return STATUS_WRONG_STRUCTURE;
    if (file->is_deactivated)
        return STATUS_DEACTIVATED;
    return file->data && may(card, is_change ? file->update : file->read, is_change) ? STATUS_OK
                                                                                     : STATUS_DENIED;
}

static enum status open_binary(struct virtual_card *card, const struct apdu *command, size_t *offset)
{
    bool has_sfi = command->p1 & BINARY_BY_SFI;
    *offset = has_sfi ? command->p2 : (size_t)command->p1 << 8 | command->p2;
    enum status status =
        open_file(card, has_sfi ? command->p1 & SFI_MASK : 0, true, command->ins == INS_UPDATE_BINARY);
    return status == STATUS_OK && *offset >= card->file->record_len ? STATUS_WRONG_PARAMETERS : status;
}

static enum status open_record(struct virtual_card *card, const struct apdu *command)
{
    if ((command->p2 & RECORD_MODE_MASK) != RECORD_ABSOLUTE)
        return STATUS_WRONG_PARAMETERS;
    enum status status =
        open_file(card, command->p2 >> RECORD_SFI_SHIFT, false, command->ins == INS_UPDATE_RECORD);
    return status == STATUS_OK && (command->p1 < 1 || command->p1 > card->file->record_count)
               ? STATUS_NO_RECORD
               : status;
}

/* Gives `content` if that is how much was asked for, and otherwise tells its length. */
static uint16_t give(struct virtual_card *card, struct bytes content, size_t le)
{
    bool takes_any = le == APDU_LE_ANY && card->image->quirks[QUIRK_T1];
    if (le != content.len && !takes_any)
        return virtual_wrong_le(card, content.len);
    buffer_add(&card->answer, content);
    return virtual_word(card, STATUS_OK);
}

static uint16_t store(struct virtual_card *card, size_t offset, struct bytes data)
{
    memcpy(card->file->data + offset, data.data, data.len);
    card->is_changed = true;
    return card->image->quirks[QUIRK_WRITE_RETRIES] ? virtual_word(card, STATUS_RETRIED) | 1
                                                    : virtual_word(card, STATUS_OK);
}

uint16_t virtual_read_binary(struct virtual_card *card, const struct apdu *command)
{
    size_t offset;
    enum status status = open_binary(card, command, &offset);
    if (status != STATUS_OK)
        return virtual_word(card, status);
    return give(card, bytes_slice(sim_file_record(card->file, 1), offset, command->le), command->le);
}

uint16_t virtual_update_binary(struct virtual_card *card, const struct apdu *command)
{
    size_t offset;
    enum status status = open_binary(card, command, &offset);
    if (status == STATUS_OK &&
        (command->data.len == 0 || command->data.len > card->file->record_len - offset))
        status = STATUS_WRONG_LENGTH;
    return status == STATUS_OK ? store(card, offset, command->data) : virtual_word(card, status);
}

uint16_t virtual_read_record(struct virtual_card *card, const struct apdu *command)
{
    enum status status = open_record(card, command);
    if (status != STATUS_OK)
        return virtual_word(card, status);
    return give(card, sim_file_record(card->file, command->p1), command->le);
}

uint16_t virtual_update_record(struct virtual_card *card, const struct apdu *command)
{
    enum status status = open_record(card, command);
    if (status == STATUS_OK && (command->data.len == 0 || command->data.len != card->file->record_len))
        status = STATUS_WRONG_LENGTH;
    if (status != STATUS_OK)
        return virtual_word(card, status);
    return store(card, (command->p1 - 1U) * card->file->record_len, command->data);
}

uint16_t virtual_search_record(struct virtual_card *card, const struct apdu *command)
{
    if (card->image->snapshot.is_2g || card->image->quirks[QUIRK_NO_SEARCH])
        return virtual_word(card, STATUS_UNKNOWN_INSTRUCTION);
    enum status status = command->data.len ? open_record(card, command) : STATUS_WRONG_LENGTH;
    if (status != STATUS_OK)
        return virtual_word(card, status);
    for (size_t record = command->p1; record <= card->file->record_count; record++) {
        struct bytes content = sim_file_record(card->file, record);
        if (memmem(content.data, content.len, command->data.data, command->data.len))
            buffer_add_byte(&card->answer, (uint8_t)record);
    }
    bool is_success = card->answer.len > 0 || card->image->quirks[QUIRK_NO_MATCH_9000];
    return virtual_word(card, is_success ? STATUS_OK : STATUS_NO_MATCH);
}

uint16_t virtual_set_activation(struct virtual_card *card, const struct apdu *command)
{
    if (command->data.len > 0)
        return virtual_word(card, STATUS_WRONG_PARAMETERS);
    if (!card->file)
        return virtual_word(card, STATUS_NO_CURRENT_FILE);
    if (!may(card, virtual_rules(card, card->file).activate, true))
        return virtual_word(card, STATUS_DENIED);
    card->file->is_deactivated = command->ins == INS_DEACTIVATE_FILE;
    card->is_changed = true;
    return virtual_word(card, STATUS_OK);
}
