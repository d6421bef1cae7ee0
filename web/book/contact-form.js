// The fields of the contact editor. It tells only what was changed, so that a save leaves all else alone.
import { bdi, h } from "../ui/dom.js";
import { checkbox, field, fieldset, input } from "../ui/fields.js";
import { folded } from "../ui/layout.js";
import { ownGroups } from "./groups.js";
import { valueList } from "./value-list.js";

/** @import { Contact, ContactFields } from "../api/types.js" */
/** @import { Group } from "./groups.js" */

const NUMBERS = {
    legend: "Numbers",
    noun: "number",
    inputmode: "tel",
    hasMain: true,
    labels: ["cell", "home", "work", "fax", "other", ""],
};
const EMAILS = { legend: "E-mail", noun: "e-mail address", inputmode: "email", labels: ["", "home", "work"] };

/** @type {Omit<ContactFields, "uid" | "addresses">} */
const NOBODY = {
    name: "",
    numbers: [],
    emails: [],
    nicknames: [],
    groups: [],
    organization: "",
    birthday: "",
    note: "",
};

/**
 * @param {Contact | null} contact
 * @param {Group[]} groups
 */
function groupChoice(contact, groups) {
    const boxes = new Map(
        groups.map(({ name, members }) => [name, checkbox(!!contact && members.has(contact))]),
    );
    const fresh = input({ "aria-label": "New group", placeholder: "New group", class: "new-group" });
    const chips = [...boxes].map(([name, box]) => h("label", "chip", box, bdi(name)));
    return {
        element: fieldset("Groups", h("div", "chips", chips, fresh)),
        read() {
            const ticked = [...boxes].filter(([, box]) => box.checked).map(([name]) => name);
            return [...new Set([...ticked, fresh.value.trim()])].filter(Boolean);
        },
    };
}

/** @param {typeof NOBODY} fields */
function furtherFields(fields) {
    const [nickname = "", ...otherNicknames] = fields.nicknames;
    // A date control would drop a birthday without a year.
    const birthdayType = /^(\d{4}-\d\d-\d\d)?$/.test(fields.birthday) ? "date" : "text";
    const controls = {
        nickname: input({ name: "nicknames", value: nickname }),
        organization: input({ name: "organization", value: fields.organization }),
        birthday: input({ name: "birthday", type: birthdayType, value: fields.birthday }),
        note: h("textarea", { name: "note", rows: 3, dir: "auto" }, fields.note),
    };
    const element = folded("More", [
        h("div", "columns", field("Nickname", controls.nickname), field("Birthday", controls.birthday)),
        field("Organisation", controls.organization),
        field("Note", controls.note),
    ]);
    element.open = Object.values(controls).some((control) => control.value);
    return {
        element,
        read: () => ({
            nicknames: [controls.nickname.value, ...otherNicknames].filter(Boolean),
            organization: controls.organization.value,
            birthday: controls.birthday.value,
            note: controls.note.value,
        }),
    };
}

/**
 * @param {Contact | null} contact
 * @param {Group[]} groups
 */
export function contactForm(contact, groups) {
    const fields = contact ?? NOBODY;
    const name = input({ name: "name", value: fields.name });
    const numbers = valueList(NUMBERS, fields.numbers);
    const emails = valueList(EMAILS, fields.emails);
    const chosen = groupChoice(contact, groups);
    const further = furtherFields(fields);

    /** @returns {typeof NOBODY} */
    const read = () => ({
        name: name.value,
        numbers: numbers.read(),
        emails: emails.read(),
        groups: ownGroups(fields.groups, chosen.read(), groups),
        ...further.read(),
    });
    // Compared with the controls as they began, since a control may alter a text on its way in.
    const before = new Map(Object.entries(read()).map(([key, value]) => [key, JSON.stringify(value)]));
    const groupsBefore = chosen.read().join("\n");

    /** @returns {Partial<ContactFields>} */
    const changes = () =>
        Object.fromEntries(
            Object.entries(read()).filter(([key, value]) => JSON.stringify(value) !== before.get(key)),
        );

    return {
        element: h(
            "fieldset",
            { class: "stack", disabled: contact?.read_only, "aria-label": "Contact" },
            field("Name", name),
            numbers.element,
            emails.element,
            chosen.element,
            further.element,
        ),
        changes,
        chosenGroups: chosen.read,
        isBlank: () => !name.value.trim() && !numbers.read().length && !emails.read().length,
        hasEdits: () => Object.keys(changes()).length > 0 || chosen.read().join("\n") !== groupsBefore,
    };
}
