/* Decoding the records of one slot. Only phonebook.c calls this; it decides which records are the slot's. */
#pragma once

#include "codec/sim/phonebook.h"

/* Reads the master record, EF_PBC and EF_UID, which settles the slot's state. */
void slot_decode_master(struct arena *mem, struct slot *slot);

/* Adds the fields in slot->field_records, and the groups. */
void slot_decode_fields(struct arena *mem, struct slot *slot);
