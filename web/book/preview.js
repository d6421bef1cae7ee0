// What a phone will show of the contact that is being edited. The server works it out, as a sync would.
import { follow } from "../api/changes.js";
import { path, request, withQuery } from "../api/client.js";
import { notice } from "../ui/controls.js";
import { bdi, fill, h } from "../ui/dom.js";
import { explain } from "../ui/words.js";
import { FIELD_NAMES, shortfallList, STANDINGS } from "./standing.js";
import { labelName } from "./value-list.js";

/** @import { Book, Contact, ContactFields, Preview, Slot } from "../api/types.js" */

/** @param {Slot} slot */
function entry({ fields }) {
    return h("div", "entry", [
        fields.map(({ kind, value, label }) =>
            kind === "name"
                ? h("p", "entry-name", bdi(value))
                : h("p", {}, h("small", {}, label ? labelName(label) : FIELD_NAMES[kind]), bdi(value)),
        ),
    ]);
}

/** @param {Preview} preview */
function remarks({ overflow, shortfalls }) {
    return [
        overflow && notice("bad", h("p", {}, STANDINGS.overflow.reason)),
        shortfalls.length > 0 &&
            notice("warning", [
                shortfallList(shortfalls),
                h("p", {}, "All of it is kept here and on connected devices."),
            ]),
    ];
}

/**
 * @param {AbortSignal} signal
 * @param {Book} book
 * @param {Contact | null} contact
 * @param {{element: Element, isBlank: () => boolean, changes: () => Partial<ContactFields>}} form
 */
export function phonePreview(signal, book, contact, form) {
    const target = withQuery(path`/books/${book.id}/preview`, { contact: contact?.id });
    const screen = h("div", "screen");
    const notes = h("div", { class: "stack tight", role: "status" });

    /** @param {string} text */
    function say(text) {
        fill(screen, h("p", "entry", text));
        fill(notes);
    }

    async function draw() {
        if (!book.seen) return say("This is known once the card has been in a reader.");
        if (form.isBlank()) return say("Type a name and a number.");
        try {
            /** @type {Preview} */
            const preview = await request("POST", target, { ...form.changes(), birthday: undefined });
            fill(screen, [
                preview.slots.length ? preview.slots.map(entry) : h("p", "entry", "Not on the card."),
            ]);
            const fresh = h("div", "stack tight", remarks(preview));
            // A screen reader repeats whatever is put here, so only news is.
            if (fresh.textContent !== notes.textContent) fill(notes, fresh);
        } catch (error) {
            say(explain(error));
        }
    }

    const update = follow(signal, () => false, draw);
    form.element.addEventListener("input", update);
    update();
    return h("section", { class: "preview stack tight", "aria-label": "On the phone" }, [
        h("h3", {}, "On the phone"),
        h("div", "handset", screen, h("div", "keys")),
        notes,
    ]);
}
