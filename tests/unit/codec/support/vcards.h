/* vCards in few words, for tables of cases. */
#pragma once

#include "codec/vcard/vcard.h"
#include "tests/unit/support/check.h"

#define VCARD_TEXT(version, lines) "BEGIN:VCARD\r\nVERSION:" version "\r\n" lines "END:VCARD\r\n"
#define V2(lines) VCARD_TEXT("2.1", lines)
#define V3(lines) VCARD_TEXT("3.0", lines)
#define V4(lines) VCARD_TEXT("4.0", lines)

/* Fails the test unless the text parses. */
struct vcard *parsed_vcard(const char *text);

void expect_vcard(const char *row, const struct vcard *card, const char *wanted);
