/* Inside card/: selecting files by path, with no more commands than the current selection calls for. */
#pragma once

#include "card/apdu.h"

/* The reply to the last SELECT holds the FCP, if reply_is_selected. */
bool select_with_fcp(struct card *card, const char *path, struct reply *reply, struct error *err);

/* Makes an EF current, which may take no command. The reply has STATUS_OK if it is. */
bool select_file(struct card *card, const char *path, struct reply *reply, struct error *err);

/* Whether an SFI would now be taken to mean a neighbour of this file. */
bool select_is_beside(const struct card *card, const char *path);

/* Notes that a command has made this EF current by its SFI; NULL if it may have made any. */
void select_note_file(struct card *card, const char *path);

/* Sends a command to an EF, which it selects first. If the card has forgotten a PIN that we hold, that is
 * presented again. A failure to select comes back as the reply. */
bool select_and_exchange(struct card *card, const char *path, const struct apdu *command, struct reply *reply,
                         struct error *err);
