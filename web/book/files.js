// Contacts in and out: import, export, and the copy to a new SIM.
import { path, request } from "../api/client.js";
import { askForCard } from "../cards/finder.js";
import { bookName, cardName, mainBook } from "../cards/names.js";
import { button, downloadButton } from "../ui/controls.js";
import { bdi, h } from "../ui/dom.js";
import { checkbox, option } from "../ui/fields.js";
import { blank, panel, rows } from "../ui/layout.js";
import { toast } from "../ui/toast.js";
import { confirmAfterDryRun } from "./dry-run.js";
import { acceptDrops, chooseFile } from "./import.js";

/** @import { Book, Card } from "../api/types.js" */

const EXPORTS = [
    {
        title: "vCard",
        file: "export?format=vcf",
        detail: "Holds everything. For a backup, a phone or a mail program.",
    },
    {
        title: "Spreadsheet",
        file: "export?format=csv",
        detail: "A CSV file for Excel or LibreOffice, without photos.",
    },
    {
        title: "vCard for old phones",
        file: "export?version=2.1",
        detail: "Version 2.1, for phones that refuse the first.",
    },
    { title: "Birthdays", file: "birthdays.ics", detail: "A calendar of birthdays and anniversaries." },
];

/** @param {Book} book */
function importPanel(book) {
    return panel({ title: "Import" }, [
        h("div", "drop-zone", [
            blank(
                "upload",
                "Drop a vCard or CSV file here",
                "You see what would change before anything does.",
                button("Choose a file", () => chooseFile(book), { kind: "primary" }),
            ),
        ]),
    ]);
}

/** @param {Book} book */
function exportPanel(book) {
    return panel({ title: "Export" }, [
        rows(
            EXPORTS.map(({ title, file, detail }) => ({
                title,
                detail,
                actions: downloadButton("Download", path`/books/${book.id}/` + file, { subject: title }),
            })),
        ),
    ]);
}

/**
 * @param {Book} book
 * @param {Card} card
 */
function copyTo(book, card) {
    const to = card.books.find(({ kind }) => kind === book.kind) ?? mainBook(card);
    if (!to) return toast("That card has no phonebook. Choose another.");
    const replace = checkbox();
    confirmAfterDryRun({
        title: ["Copy to ", bdi(cardName(card)), to.kind !== "global" && `: ${bookName(to)}`],
        label: "Copy",
        send(isDryRun) {
            const body = { to: to.id, dry_run: isDryRun, replace: replace.checked };
            return request("POST", path`/books/${book.id}/copy`, body);
        },
        options: option("Also delete the other contacts of that card", replace),
        destination: to,
    });
}

/** @param {Book} book */
function copyPanel(book) {
    const plan = { title: "Copy to which card?", label: "Continue", except: book.iccid };
    return panel({
        title: "Copy to a new SIM",
        about: "Put the new card in a reader, then choose it here. This book stays as it is.",
        actions: button("Choose a card", () => askForCard(plan, (card) => copyTo(book, card)), {
            icon: "card",
        }),
    });
}

/**
 * @param {AbortSignal} signal
 * @param {Book} book
 */
export function filesTab(signal, book) {
    acceptDrops(signal, book);
    return [h("div", "columns", !book.read_only && importPanel(book), exportPanel(book)), copyPanel(book)];
}
