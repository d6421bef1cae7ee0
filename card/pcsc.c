#include "card/pcsc.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <winscard.h>

#include "base/clock.h"

enum {
    PROTOCOLS = SCARD_PROTOCOL_T0 | SCARD_PROTOCOL_T1,
    EVENT_COUNT_SHIFT = 16, /* pcscd counts insertions and removals in the upper half of a reader's state */
    NAMES_SIZE = PCSCLITE_MAX_READERS_CONTEXTS * MAX_READERNAME + 1,
    RECONNECTIONS_MAX = 3,
};

static const struct {
    LONG code;
    enum error_kind kind;
    const char *text;
} failures[] = {
    { SCARD_W_REMOVED_CARD, ERROR_CARD_GONE, "the card was removed" },
    { SCARD_E_NO_SMARTCARD, ERROR_CARD_GONE, "there is no card in the reader" },
    { SCARD_E_NOT_TRANSACTED, ERROR_CARD_GONE, "the card stopped answering" },
    { SCARD_E_READER_UNAVAILABLE, ERROR_CARD_GONE, "the reader was unplugged" },
    { SCARD_E_UNKNOWN_READER, ERROR_CARD_GONE, "the reader was unplugged" },
    { SCARD_W_RESET_CARD, ERROR_CARD_CHANGED, "another program has reset the card" },
    { SCARD_E_SHARING_VIOLATION, ERROR_BUSY, "another program has the card to itself" },
    { SCARD_W_UNRESPONSIVE_CARD, ERROR_IO, "the card does not answer: is it the right way up?" },
    { SCARD_W_UNPOWERED_CARD, ERROR_IO, "the card does not answer: is it the right way up?" },
    { SCARD_E_PROTO_MISMATCH, ERROR_UNSUPPORTED, "the card is not a SIM" },
    { SCARD_E_NO_SERVICE, ERROR_CARD_GONE, "pcscd is not running" },
};

/* libpcsclite 1.9 fetches the readers' states into one unguarded array, whatever the context, so a thread
 * could be told of a card that has long gone. Calls that use it take turns, and therefore never wait. */
static pthread_mutex_t states_lock = PTHREAD_MUTEX_INITIALIZER;

/* Whatever else goes wrong, the connection is no good any more, which to us is a card that has gone. */
static bool succeeded(LONG code, struct error *err)
{
    if (code == SCARD_S_SUCCESS)
        return true;
    for (size_t i = 0; i < COUNT_OF(failures); i++)
        if (failures[i].code == code)
            return error_set(err, failures[i].kind, "%s", failures[i].text);
    return error_set(err, ERROR_CARD_GONE, "PC/SC: %s", pcsc_stringify_error(code));
}

static LONG establish(SCARDCONTEXT *context)
{
    return SCardEstablishContext(SCARD_SCOPE_SYSTEM, NULL, NULL, context);
}

bool pcsc_list_readers(struct arena *mem, struct strings *names, struct error *err)
{
    SCARDCONTEXT context;
    LONG code = establish(&context);
    char list[NAMES_SIZE] = { 0 };
    if (code == SCARD_S_SUCCESS) {
        pthread_mutex_lock(&states_lock);
        code = SCardListReaders(context, NULL, list, &(DWORD){ sizeof list - 1 });
        pthread_mutex_unlock(&states_lock);
        SCardReleaseContext(context);
    }
    if (code != SCARD_E_NO_READERS_AVAILABLE && !succeeded(code, err)) {
        err->kind = ERROR_IO;
        return false;
    }
    for (const char *name = list; *name; name += strlen(name) + 1)
        strings_add(mem, names, arena_strdup(mem, name));
    return true;
}

/* A shared connection, held while the card is present: pcscd switches off a card that nobody holds. */
struct connection {
    SCARDCONTEXT context;
    SCARDHANDLE handle;
    DWORD protocol;
    bool has_left; /* then a reset would only hit the next card */
};

static bool check(struct connection *self, LONG code, struct error *err)
{
    self->has_left |= code == SCARD_W_REMOVED_CARD || code == SCARD_E_NO_SMARTCARD;
    return succeeded(code, err);
}

static bool begin(void *opaque, bool *was_disturbed, struct error *err)
{
    struct connection *self = opaque;
    LONG code = SCardBeginTransaction(self->handle);
    for (int i = 0; code == SCARD_W_RESET_CARD && i < RECONNECTIONS_MAX; i++) {
        *was_disturbed = true;
        code = SCardReconnect(self->handle, SCARD_SHARE_SHARED, self->protocol, SCARD_LEAVE_CARD,
                              &self->protocol);
        if (code == SCARD_S_SUCCESS)
            code = SCardBeginTransaction(self->handle);
    }
    return check(self, code, err);
}

static bool exchange(void *opaque, struct bytes command, struct raw_reply *reply, struct error *err)
{
    struct connection *self = opaque;
    const SCARD_IO_REQUEST *protocol = self->protocol == SCARD_PROTOCOL_T1 ? SCARD_PCI_T1 : SCARD_PCI_T0;
    DWORD len = sizeof reply->bytes;
    LONG code = SCardTransmit(self->handle, protocol, command.data, command.len, NULL, reply->bytes, &len);
    reply->len = size_min(len, sizeof reply->bytes);
    return check(self, code, err);
}

static DWORD disposition(const struct connection *self, bool resets_card)
{
    return resets_card && !self->has_left ? SCARD_RESET_CARD : SCARD_LEAVE_CARD;
}

/* What the card has acknowledged is written, even if it is gone by now; the next `begin` will tell. */
static bool end(void *opaque, bool resets_card, struct error *err)
{
    struct connection *self = opaque;
    (void)err;
    SCardEndTransaction(self->handle, disposition(self, resets_card));
    return true;
}

static void disconnect(void *opaque, bool resets_card)
{
    struct connection *self = opaque;
    SCardDisconnect(self->handle, disposition(self, resets_card));
    SCardReleaseContext(self->context);
    free(self);
}

struct reader {
    char *name;
    bool has_context;
    SCARDCONTEXT context;
    DWORD state;
    uint32_t contexts; /* a restarted pcscd counts events from 0 again */
};

static bool connect_card(void *opaque, struct transport *transport, struct error *err)
{
    static const struct transport_ops ops = { begin, exchange, end, disconnect };
    const struct reader *reader = opaque;
    struct connection connection = { 0 };
    if (!succeeded(establish(&connection.context), err))
        return false;
    if (!succeeded(SCardConnect(connection.context, reader->name, SCARD_SHARE_SHARED, PROTOCOLS,
                                &connection.handle, &connection.protocol),
                   err)) {
        SCardReleaseContext(connection.context);
        return false;
    }
    struct connection *self = memory_or_abort(malloc(sizeof *self));
    *self = connection;
    *transport = (struct transport){ &ops, self, .is_t1 = connection.protocol == SCARD_PROTOCOL_T1 };
    return true;
}

static void drop_context(struct reader *reader)
{
    if (reader->has_context)
        SCardReleaseContext(reader->context);
    reader->has_context = false;
    reader->state = SCARD_STATE_UNAWARE;
}

static stay_id present_stay(struct reader *reader)
{
    if (!reader->has_context) {
        reader->has_context = establish(&reader->context) == SCARD_S_SUCCESS;
        reader->contexts++;
    }
    SCARD_READERSTATE state = { .szReader = reader->name, .dwCurrentState = reader->state };
    pthread_mutex_lock(&states_lock);
    LONG code =
        reader->has_context ? SCardGetStatusChange(reader->context, 0, &state, 1) : SCARD_E_NO_SERVICE;
    pthread_mutex_unlock(&states_lock);
    if (code == SCARD_S_SUCCESS)
        reader->state = state.dwEventState & ~(DWORD)SCARD_STATE_CHANGED;
    if ((code != SCARD_S_SUCCESS && code != SCARD_E_TIMEOUT) ||
        (reader->state & (SCARD_STATE_UNKNOWN | SCARD_STATE_UNAVAILABLE))) {
        drop_context(reader);
        return STAY_NO_READER;
    }
    if (!(reader->state & SCARD_STATE_PRESENT))
        return STAY_NO_CARD;
    return (stay_id)reader->contexts << 32 | (uint16_t)(reader->state >> EVENT_COUNT_SHIFT);
}

static stay_id wait_for_card(void *opaque, stay_id known, int64_t timeout)
{
    stay_id stay = known == STAY_NO_CARD ? known : present_stay(opaque); /* the last call has just looked */
    if (stay != known)
        return stay;
    clock_sleep(timeout);
    return present_stay(opaque);
}

static void close_reader(void *opaque)
{
    struct reader *reader = opaque;
    drop_context(reader);
    free(reader->name);
    free(reader);
}

struct source pcsc_source(const char *reader)
{
    static const struct source_ops ops = { wait_for_card, connect_card, close_reader };
    struct reader *self = memory_or_abort(calloc(1, sizeof *self));
    self->name = memory_or_abort(strdup(reader));
    return (struct source){ &ops, self, self->name };
}
