// The versions of one contact, each with what changed in it.
import { change, path } from "../api/client.js";
import { badge, button } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { bdi, h } from "../ui/dom.js";
import { dotted, rows } from "../ui/layout.js";
import { listRegion } from "../ui/region.js";
import { toast } from "../ui/toast.js";
import { moment } from "../ui/words.js";
import { labelName } from "./value-list.js";

/** @import { Book, ContactFields, Version } from "../api/types.js" */

/** @typedef {[term: string, value: string]} Line */

export const ACTIONS = /** @type {const} */ ({
    add: { word: "Added", icon: "add", tone: "good" },
    change: { word: "Changed", icon: "edit", tone: "busy" },
    delete: { word: "Deleted", icon: "trash", tone: "bad" },
    conflict: { word: "Overruled in a conflict", icon: "alert", tone: "warning" },
});

/** @param {Version} version */
export function authorship({ who, time }) {
    return dotted(who === "card" ? "On the card" : h("span", {}, "By ", bdi(who)), moment(time));
}

/**
 * @param {Book} book
 * @param {Version} version
 */
export async function restoreVersion(book, version) {
    const contact = await change("POST", path`/books/${book.id}/history/${version.id}/restore`);
    toast([bdi(contact.name), " was restored."]);
}

/**
 * @param {ContactFields | null | undefined} fields
 * @returns {Line[]}
 */
function linesOf(fields) {
    if (!fields) return [];
    /** @type {(term: string, values: string[]) => Line[]} */
    const lines = (term, values) => values.filter(Boolean).map((value) => [term, value]);
    return [
        ...lines("Name", [fields.name]),
        ...fields.numbers.flatMap(({ label, value }) => lines(label ? labelName(label) : "Number", [value])),
        ...lines(
            "E-mail",
            fields.emails.map(({ value }) => value),
        ),
        ...lines("Nickname", fields.nicknames),
        ...lines("Group", fields.groups),
        ...lines("Organisation", [fields.organization]),
        ...lines(
            "Address",
            fields.addresses.map(({ street, postal_code, city, country }) =>
                [street, postal_code, city, country].filter(Boolean).join(", "),
            ),
        ),
        ...lines("Birthday", [fields.birthday]),
        ...lines("Note", [fields.note]),
    ];
}

/**
 * @param {Version} version
 * @param {Version | undefined} earlier
 */
function difference(version, earlier) {
    const now = linesOf(version.fields);
    const before = earlier ? linesOf(earlier.fields) : now;
    /** @type {(lines: Line[], line: Line) => boolean} */
    const holds = (lines, [term, value]) => lines.some((other) => other[0] === term && other[1] === value);
    /** @type {(tag: "span" | "ins" | "del", line: Line) => HTMLElement} */
    const draw = (tag, [term, value]) => h("li", {}, h("span", "hint", term), h(tag, {}, bdi(value)));
    return h("ul", "difference", [
        now.map((line) => draw(holds(before, line) ? "span" : "ins", line)),
        before.filter((line) => !holds(now, line)).map((line) => draw("del", line)),
    ]);
}

/**
 * @param {Book} book
 * @param {number} contactId
 * @param {string} name
 * @param {() => void} [restored] Is called after a version has been restored.
 */
export function showVersions(book, contactId, name, restored) {
    /** @param {Version} version */
    async function restore(version) {
        await restoreVersion(book, version);
        dialog.close();
        restored?.();
    }

    /** @param {Version[]} versions The newest first. */
    function draw(versions) {
        const line = versions.filter(({ action }) => action !== "conflict");
        return rows(
            versions.map((version) => {
                const { word, icon, tone } = ACTIONS[version.action];
                const isCurrent = version === line[0] && version.action !== "delete";
                const subject = `version of ${moment(version.time)}`;
                return {
                    icon,
                    tone,
                    title: [word, isCurrent && badge("good", "Current")],
                    detail: authorship(version),
                    more: difference(
                        version,
                        line.find(({ id }) => id < version.id),
                    ),
                    actions:
                        !isCurrent &&
                        !book.read_only &&
                        button("Restore", () => restore(version), { subject }),
                };
            }),
        );
    }

    const body = h("div");
    const dialog = openDialog({ title: ["History of ", bdi(name)], body });
    body.append(
        listRegion(dialog.signal, path`/books/${book.id}/history?contact=${contactId}`, {
            draw,
            empty: h("p", "quiet", "No version is kept any more."),
        }),
    );
}
