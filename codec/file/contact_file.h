/* Files of contacts: vCard, CSV and JSON, in and out. */
#pragma once

#include "codec/vcard/form.h"

enum {
    CONTACT_FILE_MAX_BYTES = 64 * 1024 * 1024,
    CONTACT_FILE_MAX_CONTACTS = 100000,
};

struct file_contact {
    size_t line;        /* where it starts; in JSON, its place in the list */
    struct bytes vcard; /* valid 3.0 or 4.0, but perhaps without a UID */
    /* Set where the file can hold only part of a contact, so that a stored one keeps the rest. */
    const struct form *form;
};

struct file_remark {
    size_t line; /* 0: about the whole file */
    const char *text;
};

struct file_contacts LIST_OF(struct file_contact);
struct file_remarks LIST_OF(struct file_remark);

struct contact_file {
    struct file_contacts contacts;
    struct file_remarks rejections; /* one for each card or row that is not among the contacts */
    struct file_remarks warnings;   /* what was presumed or passed over */
};

/* Tells the format from the content. `charset` is for a file that is not Unicode, and may be NULL (decode.h).
 * Fails only if nothing in it can be read with confidence. Remarks may quote the file: they are for whoever
 * gave it, never for a log. */
bool contact_file_read(struct arena *mem, struct bytes content, const char *charset,
                       struct contact_file *file, struct error *err);

void file_remark(struct arena *mem, struct file_remarks *remarks, size_t line, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* For the readers of formats that hold forms. `uid` may be empty. */
void contact_file_add_form(struct arena *mem, struct contact_file *file, size_t line, const struct form *form,
                           const char *uid);

enum file_format {
    FILE_VCF,
    FILE_CSV,
    FILE_JSON,
};

/* By format. A name is also the extension of a file; NULL follows the last. */
extern const char *const file_format_names[];
extern const char *const file_media_types[];

bool file_format_parse(const char *name, enum file_format *format);

/* `version` is for FILE_VCF. The other two formats hold the fields of the form, and the UID. */
struct bytes contact_file_write(struct arena *mem, const struct vcards *cards, enum file_format format,
                                enum vcard_version version);

/* One card as a file holds it: every line ends with CRLF, which a client's own bytes need not. */
struct bytes contact_file_vcard(const struct vcard *card);
