#include "codec/vcard/sift.h"

#include <string.h>

#include "codec/text/ascii.h"

/* Labels are seen to first, because removing a property may take away the one after it. */
void vcard_sift(struct vcard *card, vcard_sieve *keeps, const void *self)
{
    VCARD_FOR_EACH (label, card, VCARD_LABEL)
        if (!keeps(label, self))
            vcard_remove(label);
    for (struct vcard_property *property = card->first; property; property = property->next) {
        bool is_exempt = strcmp(property->name, "VERSION") == 0 || strcmp(property->name, VCARD_LABEL) == 0;
        if (!is_exempt && !keeps(property, self))
            vcard_remove(property);
    }
}

void vcard_ungroup(struct vcard *card)
{
    VCARD_FOR_EACH (label, card, VCARD_LABEL)
        vcard_remove(label);
    for (struct vcard_property *property = card->first; property; property = property->next) {
        if (*property->group)
            ascii_take_until(&property->source, '.');
        property->group = "";
    }
}
