// A card's books, switches and settings.
import { about } from "../api/changes.js";
import { ApiError, change, get, list, path } from "../api/client.js";
import { session } from "../api/session.js";
import { badge, button, downloadButton, toggle } from "../ui/controls.js";
import { confirmDanger, openDialog } from "../ui/dialog.js";
import { bdi, h } from "../ui/dom.js";
import { checkbox, field, input, option, select } from "../ui/fields.js";
import { facts, meter, panel, rows } from "../ui/layout.js";
import { region } from "../ui/region.js";
import { toast, toastFailure } from "../ui/toast.js";
import { moment } from "../ui/words.js";
import { BOOK_KINDS, bookAddress, bookName, cardName } from "./names.js";
import { fullness } from "./picture.js";
import { askForHiddenKey, askForPin } from "./pin.js";

/** @import { Book, Card } from "../api/types.js" */
/** @import { Row } from "../ui/layout.js" */

/** @typedef {{name: keyof typeof SWITCHES, on: boolean}} Switch */

const SWITCHES = {
    "fixed-dialling": {
        title: "Fixed dialling",
        on: "The phone can call only the fixed dialling numbers, and emergency numbers.",
        off: "The phone can call any number.",
    },
    ice: {
        title: "Emergency contacts",
        on: "The phone offers them to helpers, even when it is locked.",
        off: "The phone does not show them.",
    },
};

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

/**
 * Asks for the PIN that the card wants for it, if any.
 * @param {string} iccid
 * @param {Switch} wanted
 */
async function setSwitch(iccid, wanted) {
    const put = () => change("PUT", path`/cards/${iccid}/switches/${wanted.name}`, { on: wanted.on });
    try {
        await put();
    } catch (error) {
        const needed = error instanceof ApiError && error.problem.field;
        if (needed !== "pin" && needed !== "pin2") throw error;
        await askForPin(iccid, needed, () => put().catch(toastFailure));
    }
}

/**
 * @param {string} iccid
 * @param {Switch[]} switches
 */
function switchesPanel(iccid, switches) {
    return panel({ title: "Switches" }, [
        rows(
            switches.map(({ name, on }) => ({
                title: SWITCHES[name].title,
                detail: SWITCHES[name][on ? "on" : "off"],
                actions: toggle(SWITCHES[name].title, on, (isOn) => setSwitch(iccid, { name, on: isOn })),
            })),
        ),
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
            ["Reader", card.reader],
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
    /** @returns {Promise<{card: Card, switches: Switch[]}>} */
    async function load() {
        const card = await get(path`/cards/${iccid}`);
        // A card that does not answer, or is in an agent's reader, still has books and settings to show.
        const answer =
            card.present && !card.locked && (await get(path`/cards/${iccid}/switches`).catch(() => null));
        return { card, switches: answer ? answer.items : [] };
    }
    return region(signal, {
        load,
        matters: about({ iccid }),
        draw: ({ card, switches }) => [
            booksPanel(card),
            switches.length > 0 && switchesPanel(iccid, switches),
            settingsPanel(card),
        ],
    });
}
