/* Reading and building the elements that many commands share. */
#pragma once

#include "server/syncml/exchange.h"

/* The text at a path as clean UTF-8 of a bounded length, so that it is fit to store; "" if there is none. */
const char *element_text(const struct exchange *exchange, const struct xml *from, const char *path);

/* The number at a path, or 0. */
size_t element_number(const struct xml *from, const char *path);

struct xml *element_new(const struct exchange *exchange, const char *name);

/* Appends a command that is in another tree. The two share their children. */
void element_append_copy(const struct exchange *exchange, struct xml *parent, const struct xml *command);

/* Adds a Target or a Source. */
void element_add_place(const struct exchange *exchange, struct xml *parent, const char *name,
                       const char *uri);

/* Adds a child in the namespace of meta-information; `text` may be NULL. */
struct xml *element_add_metinf(const struct exchange *exchange, struct xml *parent, const char *name,
                               const char *text);

/* The Status of a command or of the header. It repeats the Target and Source of `subject`, which is the
 * command itself or one of its items. */
struct xml *element_status(const struct exchange *exchange, const struct xml *command,
                           const struct xml *subject, enum status code);

/* Queues that Status, unless the handset has asked for none, and gives it. */
struct xml *element_reply(struct exchange *exchange, const struct xml *command, const struct xml *subject,
                          enum status code);

/* Queues one Status for each item of the command, and of the commands in it. */
void element_reply_to_all(struct exchange *exchange, const struct xml *command, enum status code);

/* An Alert with one Item, which is its last child. */
struct xml *element_alert(const struct exchange *exchange, size_t code, const char *target,
                          const char *source);

/* Names one of our commands within a session. */
const char *element_reference(const struct exchange *exchange, const char *message_id, size_t command_id);
