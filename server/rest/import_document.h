/* What an import did, as REST tells it: the schema ImportReport. */
#pragma once

#include <jansson.h>

#include "sync/transfer/import.h"

json_t *import_document(struct arena *mem, const struct import_report *report, bool is_dry_run);
