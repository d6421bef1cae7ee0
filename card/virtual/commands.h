/* Inside the virtual card: one function for each instruction. */
#pragma once

#include "card/virtual/virtual.h"

/* Appends the data of its answer to card->answer, and gives the status word. */
typedef uint16_t virtual_command(struct virtual_card *card, const struct apdu *command);

virtual_command virtual_select, virtual_read_binary, virtual_update_binary, virtual_read_record,
    virtual_update_record, virtual_search_record, virtual_set_activation, virtual_present_code;

/* How this card says it. */
uint16_t virtual_word(const struct virtual_card *card, enum status status);

/* How it says that Le should have been `len`. */
uint16_t virtual_wrong_le(const struct virtual_card *card, size_t len);

/* The file's rules; an image keeps only two of them, and the others are the standard's. */
struct access_rules virtual_rules(const struct virtual_card *card, const struct sim_file *file);
