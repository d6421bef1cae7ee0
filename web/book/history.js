// All changes to a book, its conflicts, and going back to an earlier time.
import { about } from "../api/changes.js";
import { change, path } from "../api/client.js";
import { button } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { bdi, h } from "../ui/dom.js";
import { field, input } from "../ui/fields.js";
import { blank, dotted, panel, rows } from "../ui/layout.js";
import { listRegion } from "../ui/region.js";
import { toast } from "../ui/toast.js";
import { ACTIONS, authorship, restoreVersion, showVersions } from "./versions.js";

/** @import { Book, Version } from "../api/types.js" */
/** @import { Row } from "../ui/layout.js" */

/**
 * @param {Book} book
 * @param {Version} version
 * @returns {Row}
 */
function versionRow(book, version) {
    const { word, icon, tone } = ACTIONS[version.action];
    const subject = version.fields?.name || "No name";
    const canRestore = !book.read_only && (version.action === "delete" || version.action === "conflict");
    return {
        icon,
        tone,
        title: bdi(subject),
        detail: dotted(word, authorship(version)),
        actions: [
            canRestore && button("Restore", () => restoreVersion(book, version), { icon: "undo", subject }),
            button("Details", () => showVersions(book, version.contact, subject), {
                kind: "subtle",
                subject,
            }),
        ],
    };
}

/** @param {Book} book */
function goBack(book) {
    const time = input({ type: "datetime-local", name: "time", required: true });
    async function run() {
        const { added, changed, deleted } = await change("POST", path`/books/${book.id}/restore`, {
            time: new Date(time.value).toISOString(),
        });
        toast(`Contacts brought back: ${added}. Changed back: ${changed}. Deleted: ${deleted}.`);
    }
    openDialog({
        title: "Go back in time",
        body: [
            h("p", {}, [
                "Every contact becomes as it was then, and those added since are deleted. " +
                    "That too is kept in History, so you can come forward again.",
            ]),
            field("Date and time", time),
        ],
        submit: { label: "Go back", run },
    });
}

/**
 * @param {AbortSignal} signal
 * @param {Book} book
 */
export function historyTab(signal, book) {
    const matters = about(book);
    const draw = (/** @type {Version[]} */ versions) => rows(versions.map((one) => versionRow(book, one)));
    return [
        listRegion(signal, path`/books/${book.id}/conflicts`, {
            matters,
            empty: null,
            draw: (versions) =>
                panel(
                    {
                        title: "Conflicts",
                        about: "Changed in two places at once. One change won; the other is kept here.",
                    },
                    draw(versions),
                ),
        }),
        panel(
            {
                title: "All changes",
                about: "Earlier versions are kept, deleted contacts too.",
                actions: !book.read_only && button("Go back in time", () => goBack(book), { icon: "clock" }),
            },
            listRegion(signal, path`/books/${book.id}/history`, {
                matters,
                draw,
                empty: blank("clock", "Nothing has happened yet", "Add a contact, and it is noted here."),
            }),
        ),
    ];
}
