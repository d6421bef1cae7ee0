// Directories: address books that are kept on many cards, and how far each has come.
import { change, path } from "../api/client.js";
import { askForNewBook } from "../book/settings.js";
import { BOOK_KINDS, bookAddress, serialsIn, spacedSerial } from "../cards/names.js";
import { badge, button } from "../ui/controls.js";
import { confirmDanger, openDialog } from "../ui/dialog.js";
import { bdi, h } from "../ui/dom.js";
import { field, input, select } from "../ui/fields.js";
import { blank, dotted, meter, panel, rows } from "../ui/layout.js";
import { listRegion } from "../ui/region.js";
import { counted } from "../ui/words.js";

/** @import { BookKind } from "../api/types.js" */
/** @import { Row } from "../ui/layout.js" */

/**
 * @typedef {object} Directory
 * @property {string} id
 * @property {string} name
 * @property {number} contacts
 * @property {{label: string, kind: BookKind}[]} labels
 * @property {number} cards
 * @property {number} up_to_date
 * @property {number} pending
 * @property {number} short_of_room
 *
 * @typedef {{iccid: string, book: string, state: "up_to_date" | "pending" | "short_of_room"}} Follower
 */

const STATES = /** @type {const} */ ([
    { state: "up_to_date", tone: "good", words: "up to date" },
    { state: "pending", tone: "busy", words: "pending" },
    { state: "short_of_room", tone: "warning", words: "short of room" },
]);

/** @type {BookKind[]} */
const KINDS = ["global", "local", "fdn", "bdn", "ice", "msisdn"];

/** @param {Directory} directory */
function attach(directory) {
    const label = input({ name: "label" });
    const serials = h("textarea", { name: "iccids", rows: 3 });
    const kind = select(KINDS.map((one) => [one, BOOK_KINDS[one].name]));
    function run() {
        const iccids = serialsIn(serials.value);
        if (!label.value === !iccids.length) throw new Error("Give either a label or serial numbers");
        const cards = label.value ? { label: label.value } : { iccids };
        return change("POST", path`/directories/${directory.id}/attach`, { ...cards, kind: kind.value });
    }
    openDialog({
        title: ["Put ", bdi(directory.name), " on cards"],
        body: [
            field("All cards with this label", label, "Cards that get the label later follow too."),
            field("Or these serial numbers", serials, "One to a line."),
            field("Into which of their books", kind),
        ],
        submit: { label: "Put on cards", run },
    });
}

/**
 * @param {Directory} directory
 * @param {string} subject
 * @param {object} cards
 */
function detachButton(directory, subject, cards) {
    return button(
        "Take off",
        () =>
            confirmDanger(
                ["Take ", bdi(directory.name), " off?"],
                ["Its contacts leave ", bdi(subject), ". The holders’ own contacts stay."],
                "Take off",
                () => change("POST", path`/directories/${directory.id}/detach`, cards),
            ),
        { subject },
    );
}

/**
 * @param {AbortSignal} signal
 * @param {Directory} directory
 * @param {(typeof STATES)[number]} wanted
 */
function followersRegion(signal, directory, { state, tone, words }) {
    return listRegion(signal, path`/directories/${directory.id}/cards?state=${state}`, {
        empty: null,
        draw: (/** @type {Follower[]} */ followers) =>
            rows(
                followers.map(({ iccid, book }) => ({
                    title: [h("a", { href: bookAddress(book) }, spacedSerial(iccid)), badge(tone, words)],
                    actions: detachButton(directory, `card ${iccid}`, { iccids: [iccid] }),
                })),
            ),
    });
}

/** @param {Directory} directory */
function showCards(directory) {
    const body = h("div", "stack tight");
    const { signal } = openDialog({ title: ["Cards with ", bdi(directory.name)], body });
    body.append(...[...STATES].reverse().map((state) => followersRegion(signal, directory, state)));
}

/** @param {Directory} directory */
function rollOut(directory) {
    return (
        directory.cards > 0 && [
            meter(
                directory.cards,
                STATES.map(({ state, tone }) => [tone, directory[state]]),
            ),
            h("ul", "legend", [
                STATES.map(({ state, tone, words }) =>
                    h("li", {}, h("span", `swatch ${tone}`), `${directory[state].toLocaleString()} ${words}`),
                ),
            ]),
        ]
    );
}

/** @param {Directory} directory */
function labelRules(directory) {
    return directory.labels.map(({ label, kind }) =>
        h("div", "rule", [
            h("p", "hint", "Goes to every card labelled “", bdi(label), `”, into ${BOOK_KINDS[kind].name}.`),
            detachButton(directory, `the cards labelled ${label}`, { label, kind }),
        ]),
    );
}

/**
 * @param {Directory} directory
 * @returns {Row}
 */
function directoryRow(directory) {
    const subject = directory.name;
    return {
        icon: "book",
        title: h("a", { href: bookAddress(directory.id) }, bdi(subject)),
        detail: dotted(counted(directory.contacts, "contact"), counted(directory.cards, "card")),
        more: [rollOut(directory), labelRules(directory)],
        actions: [
            directory.cards > 0 && button("Show cards", () => showCards(directory), { subject }),
            button("Put on cards", () => attach(directory), { subject }),
        ],
    };
}

/** @param {AbortSignal} signal */
export function directoriesPanel(signal) {
    return panel(
        {
            title: "Directories",
            about: "Address books that are kept on many cards. A card catches up when it is in a reader.",
            actions: button("New directory", () => askForNewBook("New directory"), {
                kind: "primary",
                icon: "add",
            }),
        },
        listRegion(signal, "/directories", {
            draw: (directories) => rows(directories.map(directoryRow)),
            empty: blank(
                "book",
                "No directories yet",
                "Make one, fill it, and come back here to put it on cards.",
            ),
        }),
    );
}
