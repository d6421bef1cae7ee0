/* What went wrong, in our own terms. It is filled in where the cause is known and reported once, at the edge,
 * where each protocol maps `kind` to its own status. The text never holds a PIN, a password or a contact. */
#pragma once

#include "base/bytes.h"

enum error_kind {
    ERROR_NONE,
    ERROR_MALFORMED,       /* input that cannot be read, or a value that is not allowed */
    ERROR_UNSUPPORTED,     /* well-formed, but not something that we do */
    ERROR_TOO_LARGE,       /* past a stated limit */
    ERROR_NOT_FOUND,       /* also what belongs to somebody else */
    ERROR_CONFLICT,        /* at odds with the present state, such as a name already taken */
    ERROR_PRECONDITION,    /* the caller's condition, such as an ETag, does not hold */
    ERROR_UNAUTHENTICATED, /* credentials are missing or wrong */
    ERROR_FORBIDDEN,
    ERROR_THROTTLED,
    ERROR_BUSY,         /* the store or a peer is busy or away; the same call may work later */
    ERROR_FULL,         /* no space left for the store */
    ERROR_IO,           /* a file, the store or the network failed */
    ERROR_CARD_GONE,    /* no card, or it left the reader */
    ERROR_CARD_CHANGED, /* reset by another program, or no longer as it was read */
    ERROR_CARD_LOCKED,  /* a PIN is needed first */
    ERROR_CARD_REFUSED, /* the card answered with `status_word` */
};

struct error {
    enum error_kind kind;
    uint16_t status_word; /* a card's answer, or 0 */
    const char *field;    /* static text: the name of the input at fault, or NULL */
    char text[240];
};

void error_record(struct error *err, enum error_kind kind, const char *field, const char *format, ...)
    PRINTF_LIKE(4, 5);

static inline bool error_false(void)
{
    return false;
}

/* Both give false, so that `return error_set(...)` ends a failing function. They are macros so that the
 * compiler and the static analyser can see that. */
#define error_set(err, kind, ...) (error_record(err, kind, NULL, __VA_ARGS__), error_false())
#define error_in_field(err, field, ...)                                                                      \
    (error_record(err, ERROR_MALFORMED, field, __VA_ARGS__), error_false())

/* Puts "context: " before the text of an error on its way up, and gives false. */
#define error_prefix(err, ...) (error_add_context(err, __VA_ARGS__), error_false())
void error_add_context(struct error *err, const char *format, ...) PRINTF_LIKE(2, 3);

/* Lays a bad or unknown value at the door of the input that named it, and gives false. Other errors pass. */
#define error_is_in_field(err, field) (error_blame_field(err, field), error_false())
void error_blame_field(struct error *err, const char *field);
