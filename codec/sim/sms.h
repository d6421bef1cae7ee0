/* One record of EF_SMS (TS 31.102 4.2.25): a status, the service centre, and a TPDU of TS 23.040 9.2.2. */
#pragma once

#include "base/error.h"
#include "codec/sim/gsm.h"
#include "codec/sim/timestamp.h"

enum sms_status {
    SMS_READ,
    SMS_UNREAD,
    SMS_SENT,
    SMS_UNSENT,
};

struct sms {
    enum sms_status status;
    bool is_outgoing;           /* an SMS-SUBMIT, which has no time */
    const char *service_centre; /* or "" */
    const char *address;        /* of the sender or the recipient: a number, or a name such as "MyBank" */
    struct timestamp time;
    enum gsm_coding coding;
    struct bytes content; /* without its header; packed septets are spread to one a byte */

    /* Of a concatenated message. A whole one is part 1 of 1. */
    uint16_t reference;
    uint8_t part, part_count;
};

bool sms_is_free(struct bytes record);

/* Errors never quote the message. */
bool sms_decode(struct arena *mem, struct bytes record, struct sms *sms, struct error *err);

/* "read", "unread", "sent" or "unsent". */
const char *sms_status_name(enum sms_status status);
