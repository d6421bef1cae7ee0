// Adds, changes and deletes one contact.
import { ApiError, change, get, path } from "../api/client.js";
import { button, notice } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { bdi, h } from "../ui/dom.js";
import { toast } from "../ui/toast.js";
import { contactForm } from "./contact-form.js";
import { contactPath, updateGroupCards } from "./groups.js";
import { phonePreview } from "./preview.js";
import { standingBadge, standingKey, STANDINGS } from "./standing.js";
import { restoreVersion, showVersions } from "./versions.js";

/** @import { Book, Contact, ContactFields } from "../api/types.js" */
/** @import { Dialog } from "../ui/dialog.js" */
/** @import { Group } from "./groups.js" */

/**
 * @param {Book} book
 * @param {Contact} contact
 */
async function deleteContact(book, contact) {
    await change("DELETE", contactPath(book, contact));
    toast([bdi(contact.name), " was deleted."], async () => {
        const { items } = await get(
            path`/books/${book.id}/history?contact=${contact.id}&action=delete&limit=1`,
        );
        await restoreVersion(book, items[0]);
    });
}

/**
 * Saves changes, and refuses once if someone else has changed the contact since it was opened.
 * @param {Book} book
 * @param {Contact | null} opened
 * @returns {(changes: Partial<ContactFields>) => Promise<Contact>}
 */
function saverOf(book, opened) {
    let known = opened;
    return async (changes) => {
        if (!known) return (known = await change("POST", path`/books/${book.id}/contacts`, changes));
        try {
            return (known = await change("PATCH", contactPath(book, known), changes, known.etag));
        } catch (error) {
            if (!(error instanceof ApiError && error.status === 412)) throw error;
            known = await get(contactPath(book, /** @type {Contact} */ (known)));
            throw new Error(
                "Someone changed this contact while you were editing. Save again to put your " +
                    "changes on top of theirs; History keeps both.",
            );
        }
    };
}

/** @param {Contact} contact */
function standingLine(contact) {
    const key = standingKey(contact.standing);
    return [
        key && h("p", "standing", standingBadge(key), h("span", "hint", STANDINGS[key].reason)),
        contact.from_directory &&
            notice("plain", [
                h("p", {}, "This contact comes from a directory, and can be changed only there."),
            ]),
    ];
}

/**
 * @param {Book} book
 * @param {Contact | null} contact Null for a new one.
 * @param {Group[]} groups
 */
export function editContact(book, contact, groups) {
    const form = contactForm(contact, groups);
    const saveChanges = saverOf(book, contact);
    const isWritable = !contact?.read_only;

    async function save() {
        if (form.isBlank()) throw new Error("Give the contact a name or a number");
        if (!form.hasEdits()) return;
        const saved = await saveChanges(form.changes());
        await updateGroupCards(book, saved, form.chosenGroups(), groups);
        toast([bdi(saved.name), " was saved."]);
    }

    const body = h("div", "editor", h("div", "stack", contact && standingLine(contact), form.element));
    /** @type {Dialog} */
    const dialog = openDialog({
        title: contact ? bdi(contact.name || "No name") : "New contact",
        body,
        isWide: book.iccid !== null,
        hasEdits: form.hasEdits,
        submit: isWritable ? { label: "Save", run: save } : undefined,
        aside: contact &&
            isWritable && [
                button("Delete", () => deleteContact(book, contact).then(dialog.close), { icon: "trash" }),
                button("History", () => showVersions(book, contact.id, contact.name, dialog.close), {
                    icon: "clock",
                }),
            ],
    });
    if (book.iccid) body.append(phonePreview(dialog.signal, book, contact, form));
}
