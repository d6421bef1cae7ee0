/* Telling people what a sync does to a book. */
#pragma once

#include "sync/engine/engine.h"
#include "sync/engine/model.h"

/* Appends the changes of a model that has been saved. */
void report_changes(struct arena *mem, const struct book_model *model, const char *book,
                    struct sync_changes *changes);
