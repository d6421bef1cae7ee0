// Takes a file that is chosen or dropped.
import { path, request, withQuery } from "../api/client.js";
import { bdi, h } from "../ui/dom.js";
import { checkbox, field, option, select } from "../ui/fields.js";
import { folded } from "../ui/layout.js";
import { confirmAfterDryRun } from "./dry-run.js";

/** @import { Book } from "../api/types.js" */

const CODE_PAGES = Object.entries({
    "": "Find out by itself",
    "windows-1252": "Western European",
    "windows-1250": "Central European",
    "windows-1251": "Cyrillic",
    "windows-1253": "Greek",
    "windows-1254": "Turkish",
    "windows-1255": "Hebrew",
    "windows-1256": "Arabic",
    gb18030: "Chinese, simplified",
    big5: "Chinese, traditional",
    shift_jis: "Japanese",
    "euc-kr": "Korean",
});

/**
 * @param {Book} book
 * @param {File} file
 */
function importFile(book, file) {
    const replace = checkbox();
    const charset = select(CODE_PAGES);
    confirmAfterDryRun({
        title: ["Import ", bdi(file.name)],
        label: "Import",
        send(isDryRun) {
            const query = { dry_run: isDryRun, replace: replace.checked, charset: charset.value };
            return request("POST", withQuery(path`/books/${book.id}/import`, query), file);
        },
        options: [
            option("Also delete the contacts that are not in the file", replace),
            folded("Do the names look garbled?", field("The file’s alphabet", charset)),
        ],
        destination: book,
    });
}

/** @param {Book} book */
export function chooseFile(book) {
    const picker = h("input", { type: "file", accept: ".vcf,.vcard,.csv,.tsv,.txt,.json" });
    picker.addEventListener("change", () => picker.files?.[0] && importFile(book, picker.files[0]));
    picker.click();
}

/**
 * The whole window takes the drop: beside the target, a browser would leave the page to show the file.
 * @param {AbortSignal} signal
 * @param {Book} book
 */
export function acceptDrops(signal, book) {
    if (book.read_only) return;
    const show = (/** @type {boolean} */ isOver) => document.body.classList.toggle("dropping", isOver);
    window.addEventListener(
        "dragover",
        (event) => {
            if (!event.dataTransfer?.types.includes("Files")) return;
            event.preventDefault();
            show(true);
        },
        { signal },
    );
    window.addEventListener("dragleave", (event) => event.relatedTarget || show(false), { signal });
    window.addEventListener(
        "drop",
        (event) => {
            const file = event.dataTransfer?.files[0];
            show(false);
            if (!file) return;
            event.preventDefault();
            if (!document.querySelector("dialog")) importFile(book, file);
        },
        { signal },
    );
}
