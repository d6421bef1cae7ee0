// What stands between a book and its card, and what to do about it.
import { change, path } from "../api/client.js";
import { askForHiddenKey, askForPin } from "../cards/pin.js";
import { actions, button, notice } from "../ui/controls.js";
import { confirmDanger } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { folded } from "../ui/layout.js";
import { toast } from "../ui/toast.js";
import { counted, sentence } from "../ui/words.js";

/** @import { Book, Card } from "../api/types.js" */

/** @type {Record<"pin2" | "hiddenKey", {name: string, label: string, ask: (iccid: string) => unknown}>} */
const CODES = {
    pin2: { name: "the card’s second PIN", label: "Enter PIN2", ask: (iccid) => askForPin(iccid, "pin2") },
    hiddenKey: { name: "the hidden key", label: "Enter the hidden key", ask: askForHiddenKey },
};

/** @param {Book} book */
function holdNotice(book) {
    const lost = counted(book.lost, "contact");
    /** @param {"restore" | "accept"} action */
    const answer = (action) => change("POST", path`/books/${book.id}/hold`, { action });

    async function restore() {
        await answer("restore");
        toast(`${lost} will be put back on the card.`);
    }

    function accept() {
        const consequence =
            "They also leave every connected device. History keeps them, should you want them back.";
        confirmDanger(`Delete ${lost} here too?`, consequence, "Delete them", () => answer("accept"));
    }

    return notice("bad", [
        h("h2", {}, `${lost} have gone from the card`),
        h("p", {}, [
            "A phone may have wiped them, or someone deleted them on purpose. They are all safe here, " +
                "and nothing changes on either side until you choose.",
        ]),
        h("div", "choices", [
            h("div", {}, [
                h("p", {}, "If it was an accident:"),
                button("Put them back on the card", restore, { kind: "primary" }),
            ]),
            h("div", {}, h("p", {}, "If it was meant:"), button("Delete them here too", accept)),
        ]),
    ]);
}

/**
 * @param {Book} book
 * @param {Card} card
 */
function codeNotice(book, card) {
    const { name, label, ask } = book.kind === "hidden" ? CODES.hiddenKey : CODES.pin2;
    const canAsk = card.present && !card.locked;
    return notice("warning", [
        h("p", {}, [
            `${counted(book.pending, "change")} can be written only with ${name}.`,
            !canAsk && " You can enter it once the card is in a reader and unlocked.",
        ]),
        canAsk && actions(button(label, () => ask(card.iccid), { kind: "primary" })),
    ]);
}

function withheldNotice() {
    return notice("plain", [
        h("p", {}, [
            "The card keeps this book closed, so you see it as it was last read. ",
            "The switches in the card’s details open it.",
        ]),
    ]);
}

/** @param {string[]} warnings */
function warningsNotice(warnings) {
    return notice("plain", [
        h("p", {}, "Some of what is on the card could not be understood. It is left as it is."),
        folded("Technical details", [warnings.map((warning) => h("p", {}, sentence(warning)))]),
    ]);
}

/**
 * @param {Book} book
 * @param {Card} card
 */
export function bookNotices(book, card) {
    return [
        book.held && holdNotice(book),
        (book.needs_pin2 || book.kind === "hidden") && book.pending > 0 && codeNotice(book, card),
        book.read_only && notice("plain", h("p", {}, "Only the card’s operator can change this book.")),
        book.withheld && withheldNotice(),
        book.warnings.length > 0 && warningsNotice(book.warnings),
    ];
}
