/* The editor's dealings with single records: finding room in type 2 and 3 files, and giving it back. */
#pragma once

#include "codec/sim/edit/editor.h"
#include "codec/sim/number.h"

/* Writes `content`, padded with FF. */
void record_write(struct editor *editor, struct sim_file *file, size_t record, struct bytes content);
void record_blank(struct editor *editor, struct record_ref ref);

/* Writes the extension records that a valid number needs, and gives its NUMBER_LEN bytes. The number takes
 * over the subaddress and the attributes of `old`. */
enum shortfall records_add_number(struct editor *editor, const struct file_set *set, const char *text,
                                  const struct number *old, struct bytes *field);

/* The record of EF_AAS or EF_GAS with this text, cut to fit; a blank one is written if there is none. */
enum shortfall records_add_label(struct editor *editor, const struct file_set *set, enum file_role role,
                                 const char *text, uint8_t *record);

/* A blank record of a type 2 file that nothing points to, or 0. */
uint8_t records_find_blank(struct editor *editor, const struct field_file *field);

/* Sets the slot's pointer for each of its set's type 2 files to `records`, where 0 is none, in one step. */
void records_write_pointers(struct editor *editor, const struct slot *slot, const uint8_t *records);

/* Whether EF_IAP has a place for the slot's pointer to this file. */
bool records_can_point(const struct slot *slot, const struct field_file *field);
