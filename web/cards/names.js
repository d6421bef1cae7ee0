// What cards and books are called, and where their pages are.
import { path } from "../api/client.js";
import { session } from "../api/session.js";

/** @import { Book, BookKind, Card } from "../api/types.js" */

/** @type {Record<BookKind, {name: string, about: string}>} */
export const BOOK_KINDS = {
    global: { name: "Contacts", about: "The phonebook that every phone shows." },
    local: { name: "Second phonebook", about: "A further phonebook, which only some phones show." },
    hidden: { name: "Hidden contacts", about: "A phone shows these only after the hidden key is given." },
    fdn: { name: "Fixed dialling", about: "While fixed dialling is on, only these numbers can be called." },
    bdn: { name: "Barred numbers", about: "While barring is on, these numbers cannot be called." },
    sdn: { name: "Service numbers", about: "The operator’s own numbers, such as voicemail." },
    msisdn: { name: "Own numbers", about: "The numbers that the phone shows as its own." },
    ice: { name: "Emergency contacts", about: "Whom a helper should call, shown even on a locked phone." },
    ecc: { name: "Emergency numbers", about: "The numbers that the phone treats as emergency calls." },
    plain: { name: "Address book", about: "An address book that is on no card." },
};

/** @param {Card} card */
export function cardName(card) {
    return card.label || `SIM ending in ${card.iccid.slice(-4)}`;
}

/**
 * In fours, as it is printed on a card.
 * @param {string} iccid
 */
export function spacedSerial(iccid) {
    return iccid.replace(/(\d{4})(?=\d)/g, "$1 ");
}

/**
 * The serial numbers in pasted text: one to a line, or between commas, with or without spaces in them.
 * @param {string} text
 */
export function serialsIn(text) {
    return text
        .split(/[\n,;]/)
        .map((serial) => serial.replace(/\s/g, ""))
        .filter(Boolean);
}

/**
 * A virtual card's reader goes by the path of its image.
 * @param {string} name
 */
export function readerName(name) {
    const [image] = name.match(/[^/]*\.json$/) ?? [];
    return image ? `Virtual card ${image}` : name;
}

/**
 * Nothing for one's own.
 * @param {{owner: string | null}} possession
 */
export function otherOwner({ owner }) {
    return owner === session.user ? null : owner;
}

/** @param {Book} book */
export function bookName(book) {
    return book.iccid ? BOOK_KINDS[book.kind].name : book.name;
}

/** @param {Card} card */
export function mainBook(card) {
    return card.books.find((book) => book.kind === "global");
}

/** @param {string} iccid */
export function cardAddress(iccid) {
    return path`#/cards/${iccid}`;
}

/** @param {string} id */
export function bookAddress(id) {
    return path`#/books/${id}`;
}
