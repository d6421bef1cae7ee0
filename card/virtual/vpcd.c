#include "card/virtual/vpcd.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "card/image_file.h"
#include "card/virtual/virtual.h"

/* A message is a length of two bytes and a payload. One of a single byte switches the card off, on or resets
 * it, and gets no answer, or else asks for the ATR. */
enum {
    LENGTH_LEN = 2,
    CONTROL_GET_ATR = 4,
};

static bool connect_to(const char *host, const char *port, int *fd, struct error *err)
{
    struct addrinfo *addresses;
    int code = getaddrinfo(host, port, &(struct addrinfo){ .ai_socktype = SOCK_STREAM }, &addresses);
    if (code != 0)
        return error_set(err, ERROR_IO, "cannot find %s:%s: %s", host, port, gai_strerror(code));
    *fd = -1;
    for (const struct addrinfo *address = addresses; address && *fd < 0; address = address->ai_next) {
        *fd = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
        if (*fd >= 0 && connect(*fd, address->ai_addr, address->ai_addrlen) == 0)
            continue;
        error_record(err, ERROR_IO, NULL, "cannot reach vpcd at %s:%s: %s", host, port, strerror(errno));
        if (*fd >= 0)
            close(*fd);
        *fd = -1;
    }
    freeaddrinfo(addresses);
    return *fd >= 0;
}

static bool receive(int fd, uint8_t *out, size_t len)
{
    /* vpcd sends length and payload apart, and a delayed acknowledgement would put 40 ms between them. */
    setsockopt(fd, IPPROTO_TCP, TCP_QUICKACK, &(int){ 1 }, sizeof(int));
    return len == 0 || recv(fd, out, len, MSG_WAITALL) == (ssize_t)len;
}

static bool receive_message(int fd, uint8_t room[UINT16_MAX], struct bytes *message)
{
    if (!receive(fd, room, LENGTH_LEN))
        return false;
    *message = (struct bytes){ room, bytes_big_endian((struct bytes){ room, LENGTH_LEN }) };
    return receive(fd, room, message->len);
}

/* A peer that has gone shows at the next receive. */
static void send_message(int fd, struct bytes payload)
{
    uint8_t message[LENGTH_LEN + REPLY_MAX_LEN] = { (uint8_t)(payload.len >> 8), (uint8_t)payload.len };
    memcpy(message + LENGTH_LEN, payload.data, payload.len);
    send(fd, message, LENGTH_LEN + payload.len, MSG_NOSIGNAL);
}

static bool serve(int fd, const char *image_path, struct image *image, struct error *err)
{
    struct virtual_card card = { image };
    uint8_t room[UINT16_MAX];
    virtual_reset(&card);
    for (struct bytes message; receive_message(fd, room, &message);) {
        if (message.len == 1 && message.data[0] == CONTROL_GET_ATR) {
            send_message(fd, virtual_atr(image));
        } else if (message.len == 1) {
            virtual_reset(&card);
        } else {
            struct raw_reply reply;
            virtual_answer(&card, message, &reply);
            if (card.is_changed && !image_save(image_path, image, err))
                return false;
            card.is_changed = false;
            send_message(fd, (struct bytes){ reply.bytes, reply.len });
        }
    }
    return true;
}

bool vpcd_emulate(const char *image_path, const char *host, const char *port, struct error *err)
{
    struct arena mem = { 0 };
    struct image image;
    int fd = -1;
    bool ok = image_load(&mem, image_path, &image, err) && connect_to(host, port, &fd, err) &&
              serve(fd, image_path, &image, err);
    if (fd >= 0)
        close(fd);
    arena_release(&mem);
    return ok;
}
