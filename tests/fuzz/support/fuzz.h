/* What the fuzz targets share. A target defines `fuzz`, and asserts what must hold for any input. */
#pragma once

#include <assert.h>
#include <jansson.h>

#include "base/error.h"
#include "base/list.h"

/* Ends one message, or one vCard, where an input holds several. seeds.py writes it too. */
#define PART_SEPARATOR "\n--8<--\n"

/* `mem` is released after each input. */
void fuzz(struct arena *mem, struct bytes input);

/* These move the front of `input` away. Past its end they give zero and nothing, so any input has a meaning.
 */
size_t draw_below(struct bytes *input, size_t bound); /* of up to 256 */
struct bytes draw_bytes(struct bytes *input);         /* a length, and so many bytes */
struct bytes draw_part(struct bytes *input);          /* up to PART_SEPARATOR */

/* For a call that must succeed: aborts with the error's text. */
void must_succeed(bool ok, const struct error *err);

/* For a call that may refuse its input, but must then say why. Gives `ok`. */
bool may_fail(bool ok, const struct error *err);

/* Abort with both values. */
void must_match(struct bytes got, struct bytes wanted);
void must_match_text(const char *got, const char *wanted);

/* Releases a document, which must be one that can be written out. */
void must_render(json_t *document);
