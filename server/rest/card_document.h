/* A card and a book as the API shows them. The caller gets the reference. */
#pragma once

#include <jansson.h>

#include "db/books.h"
#include "db/cards.h"
#include "server/http/http.h"

bool book_document(struct http_request *request, const struct book *book, json_t **document,
                   struct error *err);
bool card_document(struct http_request *request, const struct card_record *card, json_t **document,
                   struct error *err);

/* Answers 200 with the card {iccid} as it is now. */
bool reply_card(struct http_request *request, struct error *err);
