"""Names and numbers as a card stores them, written from the standards and apart from the program's codec."""
import re

# TS 23.038 6.2.1
GSM = ("@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ\x1bÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
       "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà")
GSM_ESCAPED = dict(zip("\n" "Λ()/<=>¡e", "\f" "^{}\\[~]|€"))
GSM_CODES = {character: bytes([code]) for code, character in enumerate(GSM)}
GSM_CODES.update({extra: b"\x1b" + GSM_CODES[plain] for plain, extra in GSM_ESCAPED.items()})

BCD = "0123456789*#,?e"  # TS 31.102 4.4.2.3
INTERNATIONAL, UNKNOWN = 0x91, 0x81


def pad(data, size):
    assert len(data) <= size, f"{data.hex()} does not fit in {size} bytes"
    return data.ljust(size, b"\xff")


def decode_alpha(field):
    """TS 102 221 annex A."""
    if field[:1] == b"\x80":
        return field[1:1 + (len(field) - 1) // 2 * 2].decode("utf-16-be").split("\uffff")[0]
    if field[:1] == b"\x81":
        base, codes = field[2] << 7, field[3:3 + field[1]]
    elif field[:1] == b"\x82":
        base, codes = int.from_bytes(field[2:4], "big"), field[4:4 + field[1]]
    else:
        base, codes = None, field.split(b"\xff")[0]
    text = "".join(GSM[code] if code < 0x80 else chr(base + code - 0x80) for code in codes)
    return re.sub("\x1b(.)", lambda pair: GSM_ESCAPED[pair[1]], text, flags=re.DOTALL)


def encode_alpha(text, size):
    if all(character in GSM_CODES for character in text):
        return pad(b"".join(GSM_CODES[character] for character in text), size)
    return pad(b"\x80" + text.encode("utf-16-be"), size)


def decode_digits(data):
    nibbles = "".join(f"{byte:02x}"[::-1] for byte in data).split("f")[0]
    return "".join(BCD[int(nibble, 16)] for nibble in nibbles)


def encode_digits(digits):
    nibbles = "".join(f"{BCD.index(digit):x}" for digit in digits) + "f" * (len(digits) % 2)
    return bytes.fromhex(nibbles[::-1])[::-1]


def is_blank(record):
    return set(record) <= {0xFF}


def tlvs(data):
    """(tag, value) pairs with lengths of one byte, up to the padding."""
    while data and data[0] != 0xFF:
        yield data[0], data[2:2 + data[1]]
        data = data[2 + data[1]:]
