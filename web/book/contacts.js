// The list of a book's contacts, with its search and filters.
import { about, follow } from "../api/changes.js";
import { get, list, path } from "../api/client.js";
import { button } from "../ui/controls.js";
import { bdi, fill, h } from "../ui/dom.js";
import { input } from "../ui/fields.js";
import { redraw } from "../ui/focus.js";
import { icon } from "../ui/icons.js";
import { blank } from "../ui/layout.js";
import { failure, loading } from "../ui/region.js";
import { WindowedList } from "../ui/windowed-list.js";
import { counted } from "../ui/words.js";
import { contactRow } from "./contact-row.js";
import { editContact } from "./editor.js";
import { editGroup, groupsOf } from "./groups.js";
import { acceptDrops, chooseFile } from "./import.js";
import { matcherOf } from "./search.js";
import { standingKey, STANDINGS } from "./standing.js";

/** @import { Book, Contact } from "../api/types.js" */
/** @import { IconName } from "../ui/icons.js" */
/** @import { Group } from "./groups.js" */

/** @typedef {{key: string, label: string, members: Set<Contact>, icon?: IconName, group?: Group}} Filter */

const byName = new Intl.Collator(undefined, { numeric: true }).compare;

/**
 * Everyone first; then each standing that wants attention, and each group.
 * @param {Contact[]} people
 * @param {Group[]} groups
 * @returns {Filter[]}
 */
function filtersOf(people, groups) {
    const standings = Object.entries(STANDINGS)
        .filter(([key]) => key !== "on_card")
        .map(([key, look]) => ({
            key,
            label: look.label,
            icon: look.icon,
            members: new Set(people.filter((contact) => standingKey(contact.standing) === key)),
        }));
    return [
        { key: "all", label: "All", members: new Set(people) },
        ...standings.filter(({ members }) => members.size),
        ...groups.map((group) => ({
            key: `group ${group.name}`,
            label: group.name,
            members: group.members,
            group,
        })),
    ];
}

/**
 * @param {Filter} filter
 * @param {boolean} isChosen
 * @param {() => void} onclick
 */
function filterChip(filter, isChosen, onclick) {
    return h("button", { class: "chip", "data-key": filter.key, "aria-pressed": `${isChosen}`, onclick }, [
        filter.icon && icon(filter.icon),
        bdi(filter.label),
        " ",
        h("span", "chip-count", filter.members.size.toLocaleString()),
    ]);
}

function noMatch() {
    return blank("search", "No contact matches", "Try fewer letters, part of a number, or another filter.");
}

/** @param {Book} book */
function emptyBook(book) {
    if (book.iccid && !book.seen) {
        return blank("card", "The card has not been read yet", "What you add now is written once it has.");
    }
    if (book.read_only) return blank("book", "This book is empty", "The operator has put nothing in it.");
    const importer = button("Import a file", () => chooseFile(book), { icon: "upload" });
    return blank("book", "No contacts yet", "Add the first one, or drop a vCard or CSV file here.", importer);
}

class ContactList {
    /** @type {Contact[]} Sorted, without the groups' cards. */
    #people = [];
    /** @type {Group[]} */
    #groups = [];
    #filters = filtersOf([], []);
    #filterKey = "all";
    #isLoaded = false;

    #book;
    #rows;
    #query = input({
        type: "search",
        "aria-label": "Search",
        placeholder: "Search",
        oninput: () => this.#draw(),
    });
    #chips = h("div", { class: "chips", role: "group", "aria-label": "Show only" });
    #count = h("p", { class: "hint", role: "status" });
    #message = h("div", {}, loading("Loading the contacts…"));

    /**
     * @param {AbortSignal} signal
     * @param {Book} book
     */
    constructor(signal, book) {
        this.#book = book;
        this.#rows = new WindowedList(signal, "Contacts", (/** @type {Contact} */ contact) =>
            contactRow(contact, () => editContact(this.#book, contact, this.#groups)),
        );
        const reload = follow(signal, about(book), () =>
            this.#load().catch((error) => redraw(this.#message, failure(error, reload))),
        );
        reload();
    }

    layOut() {
        return h("section", { class: "stack tight", "aria-label": "Contacts" }, [
            h("div", "toolbar", h("div", "search", icon("search"), this.#query), this.#addButton()),
            this.#chips,
            h("div", "panel flush", this.#message, this.#rows.element),
            this.#count,
        ]);
    }

    #addButton() {
        const add = () => editContact(this.#book, null, this.#groups);
        return !this.#book.read_only && button("Add contact", add, { kind: "primary", icon: "add" });
    }

    async #load() {
        const target = path`/books/${this.#book.id}`;
        /** @type {[Book, {items: Contact[]}]} */
        const [book, { items: contacts }] = await Promise.all([get(target), list(`${target}/contacts`)]);
        this.#isLoaded = true;
        this.#book = book;
        this.#people = contacts.filter((contact) => !contact.is_group).sort((a, b) => byName(a.name, b.name));
        this.#groups = groupsOf(contacts);
        this.#filters = filtersOf(this.#people, this.#groups);
        this.#draw();
    }

    #draw() {
        if (!this.#isLoaded) return;
        const filter = this.#filters.find(({ key }) => key === this.#filterKey) ?? this.#filters[0];
        const matches = matcherOf(this.#query.value);
        const shown = this.#people.filter((contact) => filter.members.has(contact) && matches(contact));
        const all = counted(this.#people.length, "contact");
        this.#filterKey = filter.key;
        this.#drawChips(filter);
        this.#rows.show(shown);
        redraw(this.#message, !shown.length && (this.#people.length ? noMatch() : emptyBook(this.#book)));
        fill(this.#count, [
            shown.length === this.#people.length ? all : `${shown.length.toLocaleString()} of ${all}`,
        ]);
    }

    /** @param {Filter} filter */
    #choose(filter) {
        this.#filterKey = filter.key;
        this.#draw();
    }

    /** @param {Filter} current */
    #drawChips(current) {
        const chips = this.#filters.map((one) => filterChip(one, one === current, () => this.#choose(one)));
        const { group } = current;
        redraw(this.#chips, [
            chips.length > 1 && chips,
            group &&
                !this.#book.read_only &&
                button("Edit group", () => editGroup(this.#book, group), { kind: "subtle", icon: "edit" }),
        ]);
    }
}

/**
 * @param {AbortSignal} signal
 * @param {Book} book
 */
export function contactsTab(signal, book) {
    acceptDrops(signal, book);
    return new ContactList(signal, book).layOut();
}
