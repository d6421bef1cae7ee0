// A card's books, switches and settings.
import { about } from "../api/changes.js";
import { change, get, list, path } from "../api/client.js";
import { session } from "../api/session.js";
import { badge, button, downloadButton } from "../ui/controls.js";
import { confirmDanger, openDialog } from "../ui/dialog.js";
import { bdi, h } from "../ui/dom.js";
import { checkbox, field, input, option, select } from "../ui/fields.js";
import { facts, meter, panel, rows } from "../ui/layout.js";
import { region } from "../ui/region.js";
import { toast } from "../ui/toast.js";
import { moment } from "../ui/words.js";
import { BOOK_KINDS, bookAddress, bookName, cardName, readerName } from "./names.js";
import { fullness } from "./picture.js";
import { askForHiddenKey } from "./pin.js";
import { switchesRegion } from "./switches.js";

/** @import { Book, Card } from "../api/types.js" */
/** @import { Row } from "../ui/layout.js" */

/**
 * @param {Book} book
 * @returns {Row}
 */
function bookRow(book) {
    const tone = book.used >= book.capacity ? "warning" : "good";
    return {
        icon: "book",
        title: [
            h("a", { href: bookAddress(book.id) }, bookName(book)),
            book.read_only && badge("plain", "Read-only", "lock"),
            book.held && badge("bad", "Needs a decision", "alert"),
            book.pending > 0 && badge("busy", `${book.pending} pending`, "clock"),
        ],
        detail: BOOK_KINDS[book.kind].about,
        actions: h("div", "gauge", h("p", "hint", fullness(book)), meter(book.capacity, [[tone, book.used]])),
    };
}

/** @param {Card} card */
function booksPanel(card) {
    const canReveal = card.present && !card.locked && !card.books.some((book) => book.kind === "hidden");
    const reveal = button("Show hidden contacts", () => askForHiddenKey(card.iccid), { icon: "key" });
    return panel({ title: "Books on this card", actions: canReveal && reveal }, [
        card.books.length
            ? rows(card.books.map(bookRow))
            : h("p", "quiet", "They appear once the card is read."),
    ]);
}

/** @param {Card} card */
async function editCard(card) {
    const users = session.admin ? (await list("/users")).items : [];
    const label = input({ name: "label", value: card.label });
    const owner = select(
        users.map((user) => [user.name, user.name]),
        card.owner ?? session.user,
    );
    const trust = checkbox(card.trust_counters);
    openDialog({
        title: "Card settings",
        body: [
            field("Label", label, "A name for the card. Directories that go to this label come with it."),
            session.admin && field("Owner", owner),
            option(
                "Read it quickly",
                trust,
                "Trusts the card’s count of changes. Edits by a phone that ignores it would be missed.",
            ),
        ],
        submit: {
            label: "Save",
            run: () =>
                change("PATCH", path`/cards/${card.iccid}`, {
                    label: label.value,
                    owner: owner.value || undefined,
                    trust_counters: trust.checked,
                }),
        },
    });
}

/** @param {Card} card */
function forgetCard(card) {
    const consequence =
        "Its contacts and their history are erased from this server for good, photos and " +
        "addresses included. The card itself is not touched.";
    confirmDanger(["Forget ", bdi(cardName(card)), "?"], consequence, "Forget it", async () => {
        await change("DELETE", path`/cards/${card.iccid}`);
        location.hash = "#/";
        toast("The card is forgotten.");
    });
}

/** @param {Card} card */
function settingsPanel(card) {
    const snapshot = downloadButton("Download", path`/cards/${card.iccid}/first-snapshot`, {
        subject: "first copy",
        fileName: `${card.iccid}-first.json`,
    });
    /** @type {Row} */
    const firstCopy = {
        title: "First copy",
        detail: "The card as it was before simbook wrote anything to it.",
        actions: snapshot,
    };
    return panel(
        { title: "Settings", actions: button("Change", () => editCard(card), { icon: "edit" }) },
        facts([
            ["Label", bdi(card.label || "None")],
            ["Owner", card.owner ?? "Nobody yet"],
            ["Reader", card.reader && readerName(card.reader)],
            ["Last brought up to date", card.last_synced ? moment(card.last_synced) : "Never"],
        ]),
        rows([
            ...(card.last_synced ? [firstCopy] : []),
            {
                title: "Forget this card",
                detail: "Erases all that the server knows about it.",
                actions: button("Forget", () => forgetCard(card), { icon: "trash" }),
            },
        ]),
    );
}

/**
 * @param {AbortSignal} signal
 * @param {string} iccid
 */
export function overviewTab(signal, iccid) {
    const plan = { load: () => get(path`/cards/${iccid}`), matters: about({ iccid }) };
    return [
        region(signal, { ...plan, draw: booksPanel }),
        switchesRegion(signal, iccid),
        region(signal, { ...plan, draw: settingsPanel }),
    ];
}
