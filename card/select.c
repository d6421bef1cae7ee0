#include "card/select.h"

#include <stdio.h>
#include <string.h>

#include "card/session.h"

static void set_path(char target[PATH_SIZE], struct bytes path)
{
    snprintf(target, PATH_SIZE, "%.*s", (int)path.len, path.len ? (const char *)path.data : "");
}

static bool send_select(struct card *card, uint8_t by, struct bytes name, bool wants_fcp, struct reply *reply,
                        struct error *err)
{
    struct apdu select = { INS_SELECT, by, .data = name, .le = wants_fcp ? APDU_LE_ANY : 0 };
    if (!card->identity.is_2g)
        select.p2 = wants_fcp ? SELECT_WITH_FCP : SELECT_WITHOUT_FCP;
    card->file[0] = '\0';
    if (!apdu_send(card, &select, reply, err))
        return false;
    if (!wants_fcp && reply->status == STATUS_MORE_DATA)
        reply->status = STATUS_OK;
    /* Under T=0 a warning comes alone, and the FCP must be asked for (TS 102 221 7.3.1.1.4). */
    if (wants_fcp && reply->status == STATUS_DEACTIVATED && reply->len == 0) {
        bool ok = apdu_exchange(card, &(struct apdu){ INS_GET_RESPONSE, .le = APDU_LE_ANY }, reply, err);
        reply->status = STATUS_DEACTIVATED;
        return ok;
    }
    return apdu_fetch_rest(card, false, reply, err);
}

static bool select_application(struct card *card, const char *path, bool wants_fcp, struct reply *reply,
                               struct error *err)
{
    struct arena mem = { 0 };
    bool ok = send_select(card, SELECT_BY_AID, path_aid(&mem, path), wants_fcp, reply, err);
    arena_release(&mem);
    struct bytes selected = ok && reply_is_selected(reply) ? path_application(path) : (struct bytes){ 0 };
    set_path(card->application, selected);
    set_path(card->directory, selected);
    /* PIN2 belongs to the application, and does not outlast its selection. */
    card->secrets[SECRET_PIN2].is_presented = false;
    return ok;
}

/* Selects the levels of `path` from `first` to `last` with one command. */
static bool select_levels(struct card *card, const char *path, size_t first, size_t last, bool wants_fcp,
                          struct reply *reply, struct error *err)
{
    uint8_t fids[PATH_SIZE];
    size_t len = 0;
    for (size_t depth = first; depth <= last; depth++) {
        uint16_t fid = path_fid_at(path, depth);
        fids[len++] = (uint8_t)(fid >> 8);
        fids[len++] = (uint8_t)fid;
    }
    bool is_by_path =
        !card->identity.is_2g && !card->lacks_paths && first == 1 && !select_is_beside(card, path);
    return send_select(card, is_by_path ? SELECT_BY_PATH : SELECT_BY_FID, (struct bytes){ fids, len },
                       wants_fcp, reply, err);
}

static bool select_stepwise(struct card *card, const char *path, bool wants_fcp, struct reply *reply,
                            struct error *err)
{
    size_t last = path_depth(path);
    bool is_below = card->directory[0] && path_is_within(path, card->directory);
    for (size_t depth = is_below ? size_min(path_depth(card->directory) + 1, last) : 0;; depth++) {
        if (!select_levels(card, path, depth, depth, wants_fcp && depth == last, reply, err))
            return false;
        if (depth == last || !reply_is_selected(reply))
            return true;
        set_path(card->directory, path_prefix(path, depth));
    }
}

static bool select_below_mf(struct card *card, const char *path, bool wants_fcp, struct reply *reply,
                            struct error *err)
{
    size_t depth = path_depth(path);
    if (card->identity.is_2g || card->lacks_paths || depth == 0 || select_is_beside(card, path))
        return select_stepwise(card, path, wants_fcp, reply, err);
    card->directory[0] = '\0';
    if (!select_levels(card, path, 1, depth, wants_fcp, reply, err))
        return false;
    card->lacks_paths = reply->status == STATUS_WRONG_PARAMETERS;
    return !card->lacks_paths || select_stepwise(card, path, wants_fcp, reply, err);
}

/* Any path but the MF's and an application's is taken to name an EF. */
static bool select_path(struct card *card, const char *path, bool wants_fcp, struct reply *reply,
                        struct error *err)
{
    struct bytes application = path_application(path);
    if (application.len == strlen(path))
        return select_application(card, path, wants_fcp, reply, err);
    if (application.len && !bytes_equal(application, bytes_of(card->application))) {
        if (!select_application(card, path, false, reply, err))
            return false;
        if (!reply_is_selected(reply))
            return true;
    }
    if (!select_below_mf(card, path, wants_fcp, reply, err))
        return false;
    if (reply_is_selected(reply)) {
        set_path(card->directory, path_parent(path));
        select_note_file(card, path);
    }
    return true;
}

bool select_with_fcp(struct card *card, const char *path, struct reply *reply, struct error *err)
{
    return select_path(card, path, true, reply, err);
}

bool select_file(struct card *card, const char *path, struct reply *reply, struct error *err)
{
    if (strcmp(card->file, path) != 0 && !select_path(card, path, false, reply, err))
        return false;
    if (strcmp(card->file, path) == 0)
        reply->status = STATUS_OK;
    return true;
}

bool select_is_beside(const struct card *card, const char *path)
{
    return bytes_equal(path_parent(path), bytes_of(card->directory));
}

void select_note_file(struct card *card, const char *path)
{
    set_path(card->file, bytes_of(path));
}

static bool select_then_send(struct card *card, const char *path, const struct apdu *command,
                             struct reply *reply, struct error *err)
{
    return select_file(card, path, reply, err) &&
           (reply->status != STATUS_OK || apdu_exchange(card, command, reply, err));
}

bool select_and_exchange(struct card *card, const char *path, const struct apdu *command, struct reply *reply,
                         struct error *err)
{
    if (!select_then_send(card, path, command, reply, err))
        return false;
    if (reply->status != STATUS_DENIED)
        return true;
    bool presented;
    if (!card_present_pins_again(card, &presented, err))
        return false;
    return !presented || select_then_send(card, path, command, reply, err);
}
