// What is happening to a card, and whether it may be taken out.
import { about } from "../api/changes.js";
import { change, get, path } from "../api/client.js";
import { button } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { announce } from "../ui/toast.js";
import { counted, moment, sentence } from "../ui/words.js";
import { cardName } from "./names.js";
import { askForPin } from "./pin.js";

/** @import { Book, Card, Reader } from "../api/types.js" */
/** @import { Tone } from "../ui/controls.js" */
/** @import { Content } from "../ui/dom.js" */
/** @import { IconName } from "../ui/icons.js" */

/** @typedef {{tone: Tone, icon: IconName, title: string, detail: string, extra?: Content}} Status */

const BUSY_PAUSE_MS = 300;
const IDLE_PAUSE_MS = 1500;

/**
 * Whether a sync needs nothing from a person to write it.
 * @param {Book} book
 */
function isOpen(book) {
    const needsCode = book.needs_pin2 || book.kind === "hidden";
    return book.seen && !(needsCode || book.held || book.read_only || book.withheld);
}

/**
 * A reader takes a moment to notice a change, and the card must not look finished meanwhile.
 * @param {Card} card
 */
function isAboutToBeWritten(card) {
    return card.present && !card.locked && card.books.some((book) => book.pending > 0 && isOpen(book));
}

/**
 * @param {string} title
 * @param {Reader["progress"]} progress
 * @returns {Status}
 */
function busy(title, progress) {
    const amount = progress?.total ? { value: progress.done, max: progress.total } : {};
    const extra = h("progress", { ...amount, "aria-label": title });
    return { tone: "busy", icon: "sync", title, detail: "Leave it in the reader.", extra };
}

/**
 * @param {Card} card
 * @returns {Status}
 */
function away(card) {
    const pending = card.books.reduce((sum, book) => sum + book.pending, 0);
    const seen = card.last_seen ? `Last seen ${moment(card.last_seen)}.` : "Put it in one to read it.";
    const detail = pending ? `Put it in one to write ${counted(pending, "change")}.` : seen;
    return { tone: "plain", icon: pending ? "clock" : "reader", title: "Not in a reader", detail };
}

/**
 * A reader on another machine tells no progress, so we cannot vouch that it has finished.
 * @param {Card} card
 * @param {Reader | undefined} reader
 * @returns {Status}
 */
function atRest(card, reader) {
    if (isAboutToBeWritten(card)) return busy("Writing to the card", null);
    if (!reader) {
        const detail = "Nothing waits that can be written. That machine says when it is done.";
        return { tone: "plain", icon: "reader", title: "In a reader on another machine", detail };
    }
    const isComplete = card.books.every((book) => !book.pending && !book.held && !book.overflow);
    const detail = isComplete ? "The card is up to date." : "Nothing more can be written for now.";
    return { tone: "good", icon: "safe", title: "Safe to remove", detail };
}

/**
 * @param {Card} card
 * @param {Reader | undefined} reader
 * @returns {Status}
 */
function statusOf(card, reader) {
    if (reader?.state === "reading") return busy("Reading the card", reader.progress);
    if (reader?.state === "writing") return busy("Writing to the card", reader.progress);
    if (!card.present) return away(card);
    if (card.locked) {
        const extra = button("Enter PIN", () => askForPin(card.iccid, "pin"), { kind: "primary" });
        return { tone: "warning", icon: "lock", title: "Locked", detail: "It needs its PIN.", extra };
    }
    if (reader?.state === "failed") {
        const detail = `${sentence(reader.problem ?? "")} Nothing is lost. Put it in again, or try again.`;
        const extra = button("Try again", () => change("POST", path`/cards/${card.iccid}/sync`));
        return { tone: "bad", icon: "alert", title: "The card has a problem", detail, extra };
    }
    return atRest(card, reader);
}

/** @param {Status} status */
function statusBox(status) {
    return h("div", `status ${status.tone}`, [
        icon(status.icon),
        h("div", {}, h("p", "row-title", status.title), h("p", "status-detail", status.detail)),
        status.extra,
    ]);
}

/** @param {Reader} reader One without a card that we know. */
export function readerStatus({ state, problem, progress }) {
    if (state === "empty") {
        return statusBox({ tone: "plain", icon: "card", title: "Empty reader", detail: "Put a SIM in it." });
    }
    if (state === "ignoring") {
        const detail = "The card is left alone. Put a SIM in instead.";
        return statusBox({ tone: "plain", icon: "info", title: "This is no SIM", detail });
    }
    if (state === "failed") {
        const detail = `Check that it lies the right way round, and put it in again (${problem}).`;
        return statusBox({ tone: "bad", icon: "alert", title: "The card cannot be read", detail });
    }
    return statusBox(busy("Reading the card", progress));
}

/** @type {Map<string, string>} What was last shown of each card. */
const lastTitles = new Map();

/**
 * Screen readers are told when it changes.
 * @param {Card} card
 * @param {Reader[]} readers
 */
export function cardStatus(card, readers) {
    const status = statusOf(
        card,
        readers.find((reader) => reader.iccid === card.iccid),
    );
    const before = lastTitles.get(card.iccid);
    if (before && before !== status.title) announce(`${cardName(card)}: ${status.title}`);
    lastTitles.set(card.iccid, status.title);
    return statusBox(status);
}

/** @returns {Promise<Reader[]>} */
export async function loadReaders() {
    return (await get("/readers")).items;
}

/**
 * No event tells of progress, or of a reader that is plugged in, so readers are asked in turn.
 * @param {{readers: Reader[], cards: Card[]}} scene
 */
export function readerPause({ readers, cards }) {
    const isBusy = cards.some(isAboutToBeWritten) || readers.some((reader) => reader.progress);
    return isBusy ? BUSY_PAUSE_MS : IDLE_PAUSE_MS;
}

/**
 * Most of the plan of a region that follows one card.
 * @param {string} iccid
 */
export async function watchCard(iccid) {
    /** @returns {Promise<{card: Card, readers: Reader[]}>} */
    async function load() {
        const [card, readers] = await Promise.all([get(path`/cards/${iccid}`), loadReaders()]);
        return { card, readers };
    }
    return {
        load,
        initial: await load(),
        matters: about({ iccid }),
        /** @param {{card: Card, readers: Reader[]}} scene */
        pause: ({ card, readers }) => readerPause({ readers, cards: [card] }),
    };
}
