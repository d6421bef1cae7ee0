/* Percent-coding (RFC 3986 2.1), and the URLs of books. */
#pragma once

#include "base/buffer.h"
#include "base/list.h"
#include "db/books.h"

/* Appends one segment of a path, always coded in the same way. */
void url_add_segment(struct buffer *url, const char *segment);

/* Decodes once. A "%" without two hex digits stands for itself. NULL if the result is not UTF-8 text. */
char *url_decode(struct arena *mem, struct bytes coded);

/* Splits at "/" and then decodes, leaving out empty segments. False if one cannot be decoded. */
bool url_split_path(struct arena *mem, struct bytes path, struct strings *segments);

/* What follows the host of an absolute URL; anything else as it is. */
struct bytes url_path_of(struct bytes url);

/* "PREFIX/dav/books/USER/BOOK/". */
char *url_of_book(struct arena *mem, const char *prefix, const struct book *book);
