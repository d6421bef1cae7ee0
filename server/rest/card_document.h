/* A card and a book as the API shows them. The caller gets the reference. */
#pragma once

#include <jansson.h>

#include "db/books.h"
#include "db/cards.h"
#include "server/rest/page.h"

bool book_document(struct http_request *request, const struct book *book, json_t **document,
                   struct error *err);
bool card_document(struct http_request *request, const struct card_record *card, json_t **document,
                   struct error *err);

/* These answer 200 with the book {id}, or the card {iccid}, as it is now. */
bool reply_book(struct http_request *request, struct error *err);
bool reply_card(struct http_request *request, struct error *err);

typedef bool book_renderer(struct http_request *request, const struct book *book, json_t **document,
                           struct error *err);

/* Answers with a page of the books that pass the filter. */
bool reply_books(struct page *page, struct book_filter filter, book_renderer *render, struct error *err);
