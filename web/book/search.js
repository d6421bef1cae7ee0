// Search as you type. The whole book is in the page, so no key waits for the server.

/** @import { Contact } from "../api/types.js" */

/** @type {Record<string, string>} Unicode does not count a stroke as an accent. */
const STROKED = { Ø: "O", Ł: "L", Đ: "D" };

/** @type {WeakMap<Contact, {text: string, digits: string}>} */
const indexes = new WeakMap();

/** @param {string} text */
function fold(text) {
    const bare = text.normalize("NFKD").replace(/\p{M}/gu, "").toUpperCase();
    return bare.replace(/[ØŁĐ]/g, (letter) => STROKED[letter]);
}

/** @param {string} text */
function digitsOf(text) {
    return text.replace(/\D/g, "");
}

/** @param {Contact} contact */
function indexOf(contact) {
    const index = indexes.get(contact) ?? {
        text: fold(
            [
                contact.name,
                contact.organization,
                contact.note,
                ...contact.nicknames,
                ...contact.groups,
                ...contact.emails.map(({ value }) => value),
                ...contact.addresses.flatMap(({ street, city }) => [street, city]),
            ].join("\n"),
        ),
        digits: contact.numbers.map(({ value }) => digitsOf(value)).join(" "),
    };
    indexes.set(contact, index);
    return index;
}

/**
 * Each word must be in the contact's text, whatever its case and accents; or its digits in a number, however
 * that is spaced and with or without its leading zeros.
 * @param {string} query
 * @returns {(contact: Contact) => boolean}
 */
export function matcherOf(query) {
    const words = fold(query)
        .split(/\s+/)
        .filter(Boolean)
        .map((text) => ({
            text,
            digits: /^[\d+()./-]+$/.test(text) ? digitsOf(text).replace(/^0+(?=\d)/, "") : "",
        }));
    return (contact) =>
        words.every(
            ({ text, digits }) =>
                indexOf(contact).text.includes(text) ||
                (digits !== "" && indexOf(contact).digits.includes(digits)),
        );
}
