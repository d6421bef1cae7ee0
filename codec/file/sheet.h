/* Contacts as CSV, one to a row. We write Google's titles, which other programs know best. */
#pragma once

#include "codec/file/contact_file.h"

/* Google's ways to put several values in a cell, and to mark the label of the preferred one. */
#define SHEET_JOINER ":::"
#define SHEET_PREFERRED "*"

#define LOST_LINE_ENDS "the file's line ends are lost, as happens with curl -d instead of --data-binary"

bool sheet_read(struct arena *mem, struct bytes text, struct contact_file *file, struct error *err);
struct bytes sheet_write(struct arena *mem, const struct vcards *cards);
