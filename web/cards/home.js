// The first page: what is in the readers, all other cards, and the books that are on no card.
import { list } from "../api/client.js";
import { session } from "../api/session.js";
import { askForNewBook } from "../book/settings.js";
import { actions, badge, button, linkButton } from "../ui/controls.js";
import { bdi, h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { blank, dotted, heading, panel, rows } from "../ui/layout.js";
import { listRegion, region } from "../ui/region.js";
import { counted } from "../ui/words.js";
import { askForCard } from "./finder.js";
import {
    bookAddress,
    cardAddress,
    cardName,
    mainBook,
    otherOwner,
    readerName,
    spacedSerial,
} from "./names.js";
import { fullness, simPicture } from "./picture.js";
import { registerCards } from "./register.js";
import { cardStatus, loadReaders, readerPause, readerStatus } from "./status.js";

/** @import { Book, Card, Reader } from "../api/types.js" */
/** @import { Page } from "../router.js" */

/** @param {string} name */
function readerLine(name) {
    return h("p", "hint reader-name", icon("reader"), h("span", {}, readerName(name)));
}

/** @param {Card} card */
function holdLinks(card) {
    return card.books
        .filter((book) => book.held)
        .map((book) =>
            h("a", { href: bookAddress(book.id), class: "badge-link" }, [
                badge("bad", "Contacts have gone missing: decide what to do", "alert"),
            ]),
        );
}

/**
 * @param {Card} card
 * @param {Reader[]} readers
 */
function cardTile(card, readers) {
    const book = mainBook(card);
    const subject = cardName(card);
    return h("li", "tile", [
        h("div", "identity", [
            simPicture(book),
            h("div", {}, [
                h("h3", {}, bdi(subject)),
                h("p", {}, fullness(book)),
                h("p", "hint", dotted(spacedSerial(card.iccid), otherOwner(card))),
            ]),
        ]),
        holdLinks(card),
        cardStatus(card, readers),
        actions(
            book &&
                linkButton("Contacts", bookAddress(book.id), {
                    kind: card.locked ? undefined : "primary",
                    subject,
                }),
            linkButton("Card details", cardAddress(card.iccid), { subject }),
        ),
        card.reader && readerLine(card.reader),
    ]);
}

/** @param {Reader} reader One without a card that we know. */
function readerTile(reader) {
    return h("li", "tile vacant", readerStatus(reader), readerLine(reader.name));
}

/** @param {{readers: Reader[], cards: Card[]}} scene */
function drawReaders({ readers, cards }) {
    const others = readers.filter((reader) => !cards.some((card) => card.iccid === reader.iccid));
    if (cards.length || others.length) {
        return h("ul", "tiles", [cards.map((card) => cardTile(card, readers)), others.map(readerTile)]);
    }
    return h("div", "panel", [
        session.admin
            ? blank(
                  "reader",
                  "No card reader was found",
                  "Plug a smart-card reader into the computer that runs simbook. It appears here by itself.",
              )
            : blank(
                  "reader",
                  "None of your cards is in a reader",
                  "Put one in, and it appears here by itself.",
              ),
    ]);
}

/** @param {AbortSignal} signal */
function readersRegion(signal) {
    async function load() {
        const [readers, cards] = await Promise.all([loadReaders(), list("/cards?present=true")]);
        return { readers, cards: cards.items };
    }
    return region(signal, { load, draw: drawReaders, pause: readerPause });
}

/** @param {AbortSignal} signal */
function awayRegion(signal) {
    const none = h("p", "quiet", [
        "A card stays here once it has been read, so you can edit it while it is out.",
    ]);
    return listRegion(signal, "/cards", {
        empty: none,
        /** @param {Card[]} cards */
        draw(cards) {
            const tiles = cards.filter((card) => !card.present).map((card) => cardTile(card, []));
            return tiles.length ? h("ul", "tiles", tiles) : none;
        },
    });
}

/** @param {AbortSignal} signal */
function plainBooksPanel(signal) {
    return panel(
        {
            title: "Address books without a card",
            about: "For contacts that belong on no SIM, or on many.",
            actions: button("New address book", () => askForNewBook("New address book"), { icon: "add" }),
        },
        listRegion(signal, "/books?kind=plain", {
            empty: null,
            /** @param {Book[]} books */
            draw: (books) =>
                rows(
                    books.map((book) => ({
                        icon: "book",
                        title: h("a", { href: bookAddress(book.id) }, bdi(book.name)),
                        detail: dotted(counted(book.contacts, "contact"), otherOwner(book)),
                    })),
                ),
        }),
    );
}

function findCard() {
    askForCard({ title: "Find a card", label: "Open" }, (card) => (location.hash = cardAddress(card.iccid)));
}

/** @type {Page} */
export function homePage(signal) {
    const tools = actions(
        button("Find a card", findCard, { icon: "search" }),
        session.admin && button("Register cards", registerCards, { icon: "add" }),
    );
    return {
        title: "Cards",
        content: [
            h("div", "page-head", heading("Cards"), tools),
            h("section", "stack tight", h("h2", {}, "In the readers"), readersRegion(signal)),
            h("section", "stack tight", h("h2", {}, "Other cards"), awayRegion(signal)),
            plainBooksPanel(signal),
        ],
    };
}
