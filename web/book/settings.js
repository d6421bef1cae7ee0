// Makes, names and deletes plain books, and sets how a card's book is written.
import { about } from "../api/changes.js";
import { change, get, path } from "../api/client.js";
import { bookAddress } from "../cards/names.js";
import { button, toggle } from "../ui/controls.js";
import { confirmDanger, openDialog } from "../ui/dialog.js";
import { bdi } from "../ui/dom.js";
import { field, input } from "../ui/fields.js";
import { panel, rows } from "../ui/layout.js";
import { region } from "../ui/region.js";
import { counted } from "../ui/words.js";

/** @import { Book } from "../api/types.js" */

const OPTIONS = /** @type {const} */ ([
    {
        member: "family_name_first",
        title: "Family name first",
        detail: "The card holds “Lee Ann” for “Ann Lee”.",
    },
    {
        member: "split",
        title: "An entry for each number",
        detail: "Where a card holds one number to a name, further numbers get entries such as “Ann Lee/W”.",
    },
]);

/**
 * @param {string} title
 * @param {string} label
 * @param {string} value
 * @param {(name: string) => Promise<unknown>} save
 */
function askForName(title, label, value, save) {
    const name = input({ name: "name", required: true, value });
    openDialog({ title, body: field("Name", name), submit: { label, run: () => save(name.value.trim()) } });
}

/** @param {string} title */
export function askForNewBook(title) {
    askForName(title, "Create", "", async (name) => {
        location.hash = bookAddress((await change("POST", "/books", { name })).id);
    });
}

/** @param {Book} book */
function plainBookPanel(book) {
    const target = path`/books/${book.id}`;
    const rename = () => askForName("Rename", "Save", book.name, (name) => change("PATCH", target, { name }));
    const remove = () =>
        confirmDanger(
            ["Delete ", bdi(book.name), "?"],
            `This erases ${counted(book.contacts, "contact")} and all history for good.`,
            "Delete it",
            async () => {
                await change("DELETE", target);
                location.hash = "#/";
            },
        );
    return panel({ title: "This address book" }, [
        rows([
            { title: "Name", detail: bdi(book.name), actions: button("Rename", rename, { icon: "edit" }) },
            {
                title: "Delete it",
                detail: "With its contacts and history.",
                actions: button("Delete", remove, { icon: "trash" }),
            },
        ]),
    ]);
}

/** @param {Book} book */
function optionsPanel(book) {
    return panel({ title: "How contacts are written to the card" }, [
        rows(
            OPTIONS.map((one) => ({
                title: one.title,
                detail: one.detail,
                actions: toggle(one.title, book[one.member], (isOn) =>
                    change("PATCH", path`/books/${book.id}`, { [one.member]: isOn }),
                ),
            })),
        ),
    ]);
}

/** @param {Book} book */
function directoriesPanel(book) {
    return (
        book.directories.length > 0 &&
        panel(
            {
                title: "Directories",
                about: "Their contacts are kept on this card, and can be changed only there.",
            },
            rows(book.directories.map(({ name }) => ({ icon: "book", title: bdi(name) }))),
        )
    );
}

/**
 * @param {AbortSignal} signal
 * @param {Book} initial
 */
export function settingsTab(signal, initial) {
    return region(signal, {
        initial,
        load: () => get(path`/books/${initial.id}`),
        matters: about(initial),
        draw: (/** @type {Book} */ book) =>
            book.iccid ? [optionsPanel(book), directoriesPanel(book)] : plainBookPanel(book),
    });
}
