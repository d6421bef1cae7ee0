/* A contact as plain JSON: the form of form.h, with the card's UID.
 *
 *     {"uid": "…", "name": "Ann Lee", "given_name": "Ann", "family_name": "Lee", "nicknames": ["Annie"],
 *      "numbers": [{"value": "+447700900001", "label": "cell", "preferred": true}], "groups": ["Rowing"],
 *      "addresses": [{"street": "1 Quay", "city": "Ely", …, "label": "home", "preferred": false}],
 *      "birthday": "1980-03-21", "note": "", …}
 *
 * Only a group has "members", a list of UIDs. */
#pragma once

#include <jansson.h>

#include "codec/vcard/form.h"

enum {
    VCARD_JSON_MAX_ITEMS = 1000 /* in one list other than "members" */
};

/* A new reference. Every member is there; what the card lacks is "" or []. */
json_t *vcard_to_json(const struct vcard *card);

/* Changes the card in the manner of a merge patch (RFC 7396): a member that is absent stays, null clears one,
 * and a list is replaced whole. In a list of values, "+44…" may stand for {"value": "+44…"}.
 * Members for which vcard_json_has_member is false are passed over, and so is "uid".
 * On failure err->field names the member and the card is untouched. */
bool vcard_patch_json(struct vcard *card, const json_t *patch, struct error *err);

/* The first half of that: the form that such a patch stands for. Dates are not checked. */
bool vcard_json_read_form(struct arena *mem, const json_t *object, struct form *form, struct error *err);

/* Whether vcard_to_json may give a member of that name. */
bool vcard_json_has_member(const char *name);
