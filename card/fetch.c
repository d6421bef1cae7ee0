#include "card/fetch.h"

#include <string.h>

#include "card/ef.h"
#include "card/rules.h"
#include "card/select.h"
#include "card/session.h"

enum {
    SEARCH_COST = 2, /* in exchanges, under T=0 */
    SEARCHES_MAX = 2,
};

/* A file on its way in. */
struct intake {
    struct card *card;
    struct sim_file file;
    bool is_known[UINT8_MAX + 1]; /* by record number */
    int searches;
    struct reply reply; /* to the last read */
};

static size_t count_unknown(const struct intake *in)
{
    size_t count = 0;
    for (size_t record = 1; record <= in->file.record_count; record++)
        count += !in->is_known[record];
    return count;
}

/* Fills in every record that the card finds equal to `content`. */
static bool search_for(struct intake *in, struct bytes content, struct error *err)
{
    bool found[UINT8_MAX + 1] = { false };
    if (in->searches == SEARCHES_MAX || count_unknown(in) <= SEARCH_COST)
        return true;
    in->searches++;
    if (!ef_search(in->card, &in->file, content, found, err))
        return false;
    for (size_t record = 1; record <= in->file.record_count; record++) {
        if (found[record] && !in->is_known[record])
            memcpy(sim_file_place(&in->file, record), content.data, content.len);
        in->is_known[record] |= found[record];
    }
    return true;
}

static bool search_for_filler(struct intake *in, enum filler filler, struct error *err)
{
    uint8_t content[APDU_MAX_DATA];
    if (in->file.structure == FILE_TRANSPARENT)
        return true;
    memset(content, filler == FILLER_00 ? 0x00 : 0xFF, sizeof content);
    if (filler == FILLER_00_FF)
        content[0] = 0x00;
    return search_for(in, (struct bytes){ content, in->file.record_len }, err);
}

static bool read_one(struct intake *in, size_t record, struct error *err)
{
    struct card *card = in->card;
    if (!ef_read_record(card, &in->file, record, sim_file_place(&in->file, record), &in->reply, err))
        return false;
    in->is_known[record] = true;
    return card_report_progress(card, CARD_READING, ++card->records_read, 0, err);
}

/* Reads what the searches have not told, up to the first refusal, which stays in in->reply. */
static bool read_unknown(struct intake *in, struct error *err)
{
    in->reply.status = STATUS_OK;
    for (size_t record = 1; record <= in->file.record_count; record++) {
        if (in->is_known[record])
            continue;
        if (!read_one(in, record, err))
            return false;
        if (in->reply.status == STATUS_NO_RECORD && record > 1) { /* the file is shorter than it seemed */
            in->file.record_count = record - 1;
            in->reply.status = STATUS_OK;
        }
        if (in->reply.status != STATUS_OK)
            return in->reply.status == STATUS_DENIED || in->reply.status == STATUS_DEACTIVATED ||
                   apdu_refusal(err, &in->reply, "read record %zu of %s", record, in->file.path);
        struct bytes content = sim_file_record(&in->file, record);
        if (content.len && ef_looks_unused(content) && !search_for(in, content, err))
            return false;
    }
    return true;
}

static bool read_content(struct arena *mem, struct intake *in, enum filler filler, struct error *err)
{
    in->file.data = arena_alloc(mem, in->file.record_count, in->file.record_len);
    if (!search_for_filler(in, filler, err) || !read_unknown(in, err))
        return false;
    in->file.is_deactivated = in->reply.status == STATUS_DEACTIVATED;
    if (in->reply.status != STATUS_OK)
        in->file.data = NULL;
    return true;
}

static void note_proven_sfi(struct card *card, const char *path, uint8_t sfi)
{
    uint8_t *kept = map_get(&card->proven_sfis, path);
    if (!kept) {
        kept = ARENA_NEW(&card->mem, uint8_t, 1);
        map_put(&card->mem, &card->proven_sfis, arena_strdup(&card->mem, path), kept);
    }
    *kept = sfi;
}

/* *exists is false for what is absent, and for what is not a file that we could read. */
static bool describe(struct card *card, const char *path, struct fcp *fcp, bool *exists, struct error *err)
{
    struct reply reply;
    *exists = false;
    if (!select_with_fcp(card, path, &reply, err))
        return false;
    if (reply.status == STATUS_NO_FILE)
        return true;
    if (!reply_is_selected(&reply))
        return ef_refusal(err, &reply, ACCESS_PIN, "select", path);
    if (reply.status == STATUS_DEACTIVATED && reply.len == 0)
        *fcp = (struct fcp){ .structure = FILE_LINEAR_FIXED, .rules = access_rules_unknown };
    else if (!fcp_decode(reply_data(&reply), fcp, err))
        return err->kind == ERROR_UNSUPPORTED || error_prefix(err, "%s", path);
    fcp->is_deactivated |= reply.status == STATUS_DEACTIVATED;
    *exists = !fcp->is_directory &&
              fcp->record_len <= (fcp->structure == FILE_TRANSPARENT ? TRANSPARENT_MAX_LEN : APDU_MAX_DATA);
    if (fcp->is_directory)
        card->directory[0] = '\0';
    return true;
}

bool fetch_file(struct arena *mem, struct card *card, const struct file_request *request,
                struct snapshot *snapshot, struct error *err)
{
    struct fcp fcp;
    bool exists;
    if (!describe(card, request->path, &fcp, &exists, err))
        return false;
    if (!exists)
        return true;
    struct intake in = { card, fcp_file(&fcp, request->path) };
    if (fcp.sfi && fcp.sfi == request->listed_sfi && fcp.structure == FILE_LINEAR_FIXED)
        note_proven_sfi(card, request->path, fcp.sfi);
    if (!fcp.is_deactivated && !read_content(mem, &in, request->filler, err))
        return false;
    if ((request->wants_rules || !in.file.data) && !rules_resolve(card, request->path, &fcp, err))
        return false;
    in.file.read = fcp.rules.read;
    in.file.update = fcp.rules.update;
    *LIST_PUSH(mem, &snapshot->files) = in.file;
    return true;
}

/* One record is read whatever the search says, because only that proves the record length. */
static bool read_like_twin(struct arena *mem, struct intake *in, enum filler filler, struct error *err)
{
    in->file.data = arena_alloc(mem, in->file.record_count, in->file.record_len);
    if (!search_for_filler(in, filler, err))
        return false;
    if (count_unknown(in) == 0)
        in->is_known[in->file.record_count] = false;
    return read_unknown(in, err);
}

bool fetch_file_like(struct arena *mem, struct card *card, const struct file_request *request,
                     struct sim_file twin, struct snapshot *snapshot, struct error *err)
{
    struct intake in = { card, twin };
    in.file.path = request->path;
    in.file.sfi = request->listed_sfi;
    note_proven_sfi(card, request->path, request->listed_sfi);
    bool ok = read_like_twin(mem, &in, request->filler, err);
    if (ok && in.reply.status == STATUS_OK) {
        *LIST_PUSH(mem, &snapshot->files) = in.file;
        return true;
    }
    map_put(&card->mem, &card->proven_sfis, arena_strdup(&card->mem, request->path), NULL);
    bool is_unlike_twin = ok || err->kind == ERROR_MALFORMED || err->kind == ERROR_CARD_REFUSED;
    return is_unlike_twin && fetch_file(mem, card, request, snapshot, err);
}

bool fetch_fixed_file(struct arena *mem, struct card *card, struct sim_file expected,
                      struct snapshot *snapshot, struct error *err)
{
    struct apdu read = { INS_READ_BINARY, .le = expected.record_len };
    struct reply reply;
    if (!select_and_exchange(card, expected.path, &read, &reply, err))
        return false;
    if (reply.status == STATUS_NO_FILE)
        return true;
    if (reply.status != STATUS_OK || reply.len != expected.record_len)
        return fetch_file(mem, card, &(struct file_request){ expected.path }, snapshot, err);
    expected.structure = FILE_TRANSPARENT;
    expected.record_count = 1;
    expected.data = memcpy(arena_alloc(mem, 1, reply.len), reply.data, reply.len);
    *LIST_PUSH(mem, &snapshot->files) = expected;
    return true;
}
