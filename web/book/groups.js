// Groups. A contact names its groups itself, or is listed by a group's own card as Apple's programs do it.
// The page shows both as one, and changes each where it is.
import { publish, REFRESH } from "../api/changes.js";
import { change, get, path, request } from "../api/client.js";
import { button } from "../ui/controls.js";
import { confirmDanger, openDialog } from "../ui/dialog.js";
import { bdi } from "../ui/dom.js";
import { field, input } from "../ui/fields.js";

/** @import { Book, Contact } from "../api/types.js" */

/** @typedef {{name: string, cards: Contact[], members: Set<Contact>}} Group */

/**
 * @param {Contact[]} contacts With the groups' cards.
 * @returns {Group[]} By name.
 */
export function groupsOf(contacts) {
    const byUid = new Map(contacts.filter((contact) => !contact.is_group).map((one) => [one.uid, one]));
    /** @type {Map<string, Group>} */
    const groups = new Map();

    /** @param {string} name */
    function named(name) {
        const group = groups.get(name) ?? { name, cards: [], members: new Set() };
        groups.set(name, group);
        return group;
    }

    for (const contact of contacts) {
        if (contact.is_group) {
            const group = named(contact.name);
            group.cards.push(contact);
            contact.members?.flatMap((uid) => byUid.get(uid) ?? []).forEach((one) => group.members.add(one));
        } else {
            contact.groups.forEach((name) => named(name).members.add(contact));
        }
    }
    return [...groups.values()].sort((a, b) => a.name.localeCompare(b.name));
}

/**
 * @param {Book} book
 * @param {{id: number}} contact
 */
export function contactPath(book, contact) {
    return path`/books/${book.id}/contacts/${contact.id}`;
}

/**
 * What the contact's own list must be for it to be in the chosen groups: those with a card are left to that.
 * @param {string[]} own As it is now.
 * @param {string[]} chosen
 * @param {Group[]} groups
 */
export function ownGroups(own, chosen, groups) {
    const hasCard = (/** @type {string} */ name) =>
        groups.some((group) => group.name === name && group.cards.some((card) => !card.read_only));
    const kept = own.filter((name) => chosen.includes(name));
    return [...kept, ...chosen.filter((name) => !own.includes(name) && !hasCard(name))];
}

/**
 * Has the groups' cards list the contact, or not, as was chosen.
 * @param {Book} book
 * @param {Contact} contact
 * @param {string[]} chosen
 * @param {Group[]} groups
 */
export async function updateGroupCards(book, contact, chosen, groups) {
    for (const card of groups.flatMap((group) => group.cards).filter((one) => !one.read_only)) {
        const isListed = Boolean(card.members?.includes(contact.uid));
        const isWanted = chosen.includes(card.name);
        if (isListed === isWanted || contact.groups.includes(card.name)) continue;
        /** @type {Contact} */
        const latest = await get(contactPath(book, card));
        const others = latest.members?.filter((uid) => uid !== contact.uid) ?? [];
        const members = isWanted ? [...others, contact.uid] : others;
        await change("PATCH", contactPath(book, card), { members }, latest.etag);
    }
}

/**
 * @param {Book} book
 * @param {Group} group
 * @param {string | null} name Null dissolves it.
 */
async function renameGroup(book, group, name) {
    try {
        for (const card of group.cards.filter((one) => !one.read_only)) {
            if (name) await request("PATCH", contactPath(book, card), { name }, card.etag);
            else await request("DELETE", contactPath(book, card), undefined, card.etag);
        }
        for (const member of group.members) {
            if (member.read_only || !member.groups.includes(group.name)) continue;
            const groups = new Set(member.groups.flatMap((own) => (own === group.name ? (name ?? []) : own)));
            await request("PATCH", contactPath(book, member), { groups: [...groups] }, member.etag);
        }
    } finally {
        publish(REFRESH);
    }
}

/**
 * @param {Book} book
 * @param {Group} group
 */
export function editGroup(book, group) {
    const name = input({ value: group.name, required: true, pattern: ".*\\S.*" });

    function dissolve() {
        dialog.close();
        confirmDanger(
            ["Remove the group ", bdi(group.name), "?"],
            "Its contacts stay in the book.",
            "Remove group",
            () => renameGroup(book, group, null),
        );
    }

    const dialog = openDialog({
        title: "Edit group",
        body: field("Name", name),
        aside: button("Remove", dissolve, { icon: "trash" }),
        submit: { label: "Save", run: () => renameGroup(book, group, name.value.trim()) },
    });
}
