/* A card in software: it answers real APDUs from an image, as a UICC (TS 102 221) or a 2G SIM (TS 51.011). */
#pragma once

#include "card/apdu.h"
#include "codec/image/image.h"
#include "codec/sim/path.h"

/* Set `image`, zero the rest, and reset it. */
struct virtual_card {
    struct image *image;
    bool is_changed; /* a command has changed the image; whoever saves it clears this */
    size_t exchanges;

    /* What a reset clears. */
    char application[PATH_SIZE], directory[PATH_SIZE];
    struct sim_file *file;
    bool has_pin, has_pin2;
    struct buffer answer;         /* empty between commands */
    uint8_t waiting[APDU_LE_ANY]; /* for GET RESPONSE */
    size_t waiting_len;
};

void virtual_reset(struct virtual_card *card);

/* Takes as long as a real card would if the image is timed. */
void virtual_answer(struct virtual_card *card, struct bytes command, struct raw_reply *reply);

struct bytes virtual_atr(const struct image *image);
