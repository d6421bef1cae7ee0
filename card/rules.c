#include "card/rules.h"

#include "card/select.h"
#include "card/session.h"

/* EF_ARR lies in the file's own directory or one above it (TS 102 221 9.2.7). The first byte of its FID tells
 * how deep (TS 102 221 8.6), which spares looking deeper. */
static size_t deepest_place(const char *path, uint16_t arr_fid)
{
    size_t depth = path_depth(path) - 1;
    switch (arr_fid >> 8) {
    case 0x2F:
        return 0;
    case 0x6F:
        return size_min(depth, 1);
    default:
        return depth;
    }
}

static bool read_rule(struct arena *mem, struct card *card, const char *path, struct fcp *fcp, bool *is_final,
                      struct error *err)
{
    struct apdu read = { INS_READ_RECORD, fcp->arr_record, RECORD_ABSOLUTE, .le = APDU_LE_ANY };
    struct reply reply = { .status = STATUS_NO_FILE };
    for (size_t depth = deepest_place(path, fcp->arr_fid) + 1;
         depth-- > 0 && reply.status == STATUS_NO_FILE;) {
        const char *arr = path_join(mem, arena_text(mem, path_prefix(path, depth)), fcp->arr_fid);
        if (!select_and_exchange(card, arr, &read, &reply, err))
            return false;
    }
    if (reply.status == STATUS_OK)
        fcp->rules = arr_decode(reply_data(&reply));
    *is_final = reply.status != STATUS_DENIED;
    return true;
}

static bool resolve(struct arena *mem, struct card *card, const char *path, struct fcp *fcp,
                    struct error *err)
{
    const char *key =
        arena_printf(mem, "%s/%04X#%u", arena_text(mem, path_prefix(path, deepest_place(path, fcp->arr_fid))),
                     fcp->arr_fid, fcp->arr_record);
    struct access_rules *known = map_get(&card->rules, key);
    if (known) {
        fcp->rules = *known;
        return true;
    }
    bool is_final;
    if (!read_rule(mem, card, path, fcp, &is_final, err))
        return false;
    if (is_final) {
        known = ARENA_NEW(&card->mem, struct access_rules, 1);
        *known = fcp->rules;
        map_put(&card->mem, &card->rules, arena_strdup(&card->mem, key), known);
    }
    return true;
}

bool rules_resolve(struct card *card, const char *path, struct fcp *fcp, struct error *err)
{
    struct arena mem = { 0 };
    bool ok = !fcp->arr_record || resolve(&mem, card, path, fcp, err);
    arena_release(&mem);
    return ok;
}
