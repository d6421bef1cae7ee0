// A book: its head with the state of its card, and the tabs below.
import { about } from "../api/changes.js";
import { get, path } from "../api/client.js";
import { BOOK_KINDS, bookAddress, bookName, cardAddress, cardName } from "../cards/names.js";
import { fullness, simPicture } from "../cards/picture.js";
import { cardStatus, watchCard } from "../cards/status.js";
import { bdi, h } from "../ui/dom.js";
import { backLink, dotted, heading, tabs } from "../ui/layout.js";
import { region } from "../ui/region.js";
import { counted } from "../ui/words.js";
import { connectTab } from "./connect.js";
import { contactsTab } from "./contacts.js";
import { filesTab } from "./files.js";
import { historyTab } from "./history.js";
import { bookNotices } from "./notices.js";
import { settingsTab } from "./settings.js";

/** @import { Book, Card, Reader } from "../api/types.js" */
/** @import { View } from "../router.js" */
/** @import { Content } from "../ui/dom.js" */

/** @type {Record<string, {label: string, show: (signal: AbortSignal, book: Book) => Content}>} */
const TABS = {
    "": { label: "Contacts", show: contactsTab },
    files: { label: "Files", show: filesTab },
    history: { label: "History", show: historyTab },
    connect: { label: "Connect", show: connectTab },
    settings: { label: "Settings", show: settingsTab },
};

/**
 * The main book of a card goes by the card's name.
 * @param {Book} book
 * @param {Card} card
 */
function titleOf(book, card) {
    return book.kind === "global" ? cardName(card) : bookName(book);
}

/**
 * @param {Book} book
 * @param {Card} card
 * @param {Reader[]} readers
 */
function cardHead(book, card, readers) {
    const details = h("a", { href: cardAddress(card.iccid) }, [
        book.kind === "global" ? "Card details" : bdi(cardName(card)),
    ]);
    return [
        h("div", "page-head", [
            h("div", "identity", [
                simPicture(book),
                h("div", {}, [
                    heading(bdi(titleOf(book, card))),
                    h("p", "quiet", dotted(fullness(book), details)),
                ]),
            ]),
            cardStatus(card, readers),
        ]),
        bookNotices(book, card),
    ];
}

/**
 * @param {AbortSignal} signal
 * @param {Book} book
 * @param {string} iccid
 */
async function headOfCardBook(signal, book, iccid) {
    const watch = await watchCard(iccid);
    const head = region(signal, {
        ...watch,
        draw: ({ card, readers }) =>
            cardHead(card.books.find(({ id }) => id === book.id) ?? book, card, readers),
    });
    return { head, name: titleOf(book, watch.initial.card) };
}

/**
 * @param {AbortSignal} signal
 * @param {Book} initial
 */
function headOfPlainBook(signal, initial) {
    const head = region(signal, {
        initial,
        load: () => get(path`/books/${initial.id}`),
        matters: about(initial),
        draw: (/** @type {Book} */ book) =>
            h("div", {}, [
                heading(bdi(book.name)),
                h("p", "quiet", dotted(BOOK_KINDS.plain.name, counted(book.contacts, "contact"))),
            ]),
    });
    return { head, name: initial.name };
}

/**
 * @param {AbortSignal} signal
 * @param {string} id
 * @returns {Promise<View | null>}
 */
export async function bookPage(signal, id, tab = "") {
    if (!id || !Object.hasOwn(TABS, tab)) return null;
    /** @type {Book} */
    const book = await get(path`/books/${id}`);
    const { head, name } = book.iccid
        ? await headOfCardBook(signal, book, book.iccid)
        : headOfPlainBook(signal, book);
    return {
        title: `${TABS[tab].label} – ${name}`,
        content: [
            backLink("Cards", "#/"),
            head,
            tabs("Book", bookAddress(id), TABS, tab),
            TABS[tab].show(signal, book),
        ],
    };
}
