/* SQL for the number of the newest change of the book `b`, or of the directory `d`. It is worked out, not
 * kept: within one transaction PostgreSQL steps through every earlier version of a row, so an import that
 * counted in the book's row would take quadratic time. It never falls, because a deleted contact keeps its
 * row. */
#pragma once

#define BOOK_SEQ                                                                                             \
    "COALESCE((SELECT MAX(seq) FROM contacts WHERE book_id = b.id AND seq > b.own_seq), b.own_seq)"
#define DIRECTORY_SEQ                                                                                        \
    "COALESCE((SELECT MAX(seq) FROM contacts WHERE book_id = d.id AND seq > d.own_seq), d.own_seq)"
