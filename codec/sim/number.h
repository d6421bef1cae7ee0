/* Dialling numbers (TS 31.102 4.4.2.3) and their extension records (4.4.2.4).
 *
 * As text a number is digits with * and #, "," for a pause, "?" for the wild digit and "e" for the reserved
 * nibble E, after a "+" if its type of number is international. */
#pragma once

#include "codec/sim/snapshot.h"

enum {
    NUMBER_LEN = 14, /* length, TON/NPI, ten bytes of digits, CCP record, extension record */
    NUMBER_CCP_AT = 12,
    NUMBER_DIGITS_PER_RECORD = 20,
    EXTENSION_LEN = 13,
    NO_RECORD = 0xFF,
};

enum number_fault {
    NUMBER_SOUND,
    NUMBER_BAD_LENGTH,   /* no digits can be read */
    NUMBER_BROKEN_CHAIN, /* `text` is as much as can be read */
};

struct record_numbers LIST_OF(uint8_t);

struct number {
    const char *text; /* "" if there is none */
    enum number_fault fault;
    uint8_t ton_npi, ccp;
    struct record_numbers chain; /* every extension record that it names, a free one included */
    uint8_t subaddress;          /* the record of the chain where the subaddress starts, or NO_RECORD */
};

/* Decodes the NUMBER_LEN bytes of a record. `extension` is NULL where the card has no such file. */
struct number number_decode(struct arena *mem, struct bytes field, const struct sim_file *extension);

/* Whether the text is a number, with at least one digit. */
bool number_is_valid(const char *text);

/* How many extension records the digits of a valid number need. */
size_t number_extension_count(const char *text);

/* The NUMBER_LEN bytes of a valid number or of "", with `next` as the first record of its chain. The
 * numbering plan and the CCP record of `old` are kept, and its type of number unless the "+" comes
 * or goes. */
struct bytes number_encode(struct arena *mem, const char *text, const struct number *old, uint8_t next);

/* Extension record `index`, from 0, of a valid number, in a record of `size` bytes. */
struct bytes number_encode_extension(struct arena *mem, const char *text, size_t index, uint8_t next,
                                     size_t size);

bool extension_is_free(struct bytes record);

/* Swapped BCD as the characters above, up to the first nibble F. */
char *bcd_decode(struct arena *mem, struct bytes bcd);
