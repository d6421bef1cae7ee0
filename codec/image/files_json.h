/* The files of a snapshot, and write plans, as JSON. Bytes are hexadecimal text. */
#pragma once

#include <jansson.h>

#include "base/error.h"
#include "codec/sim/plan.h"

enum {
    FILES_LIMIT = 1000,
    FILES_SIZE_LIMIT = 4 * 1024 * 1024, /* of their content together */
    PLAN_STEPS_LIMIT = 100000,
};

/* The caller releases what these give. */
json_t *files_to_json(const struct sim_files *files);
json_t *plan_to_json(const struct plan *plan);

bool files_from_json(struct arena *mem, const json_t *json, struct sim_files *files, struct error *err);
bool plan_from_json(struct arena *mem, const json_t *json, struct plan *plan, struct error *err);

/* Adds a file whose records are all FF, if its path is new and it keeps within the limits. */
struct sim_file *files_add(struct arena *mem, struct sim_files *files, struct sim_file shape,
                           struct error *err);

/* Sets a record, which must exist and be as long as `hex` spells. */
bool files_set_record(struct sim_file *file, size_t record, struct bytes hex, struct error *err);
