// The part of the contact form for numbers or e-mail addresses: any number of values, each with a label.
import { button, iconButton } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { fieldset, input, select } from "../ui/fields.js";

/** @import { LabelledValue } from "../api/types.js" */

/**
 * @typedef {object} ValueKind
 * @property {string} legend
 * @property {string} noun
 * @property {string} inputmode
 * @property {string[]} labels Those on offer; a new value gets the first.
 * @property {boolean} [hasMain] One value can be marked as the main one.
 */

/** @type {Record<string, string>} */
const LABEL_NAMES = {
    "": "No label",
    cell: "Mobile",
    home: "Home",
    work: "Work",
    fax: "Fax",
    other: "Other",
};

/** @param {string} label */
export function labelName(label) {
    return Object.hasOwn(LABEL_NAMES, label) ? LABEL_NAMES[label] : label;
}

/** @param {Element} element */
function reportInput(element) {
    element.dispatchEvent(new Event("input", { bubbles: true }));
}

/**
 * @param {HTMLElement} list
 * @param {boolean} isMain
 */
function mainToggle(list, isMain) {
    const toggle = iconButton("star", "Main number", () => {
        const wasMain = toggle.getAttribute("aria-pressed") === "true";
        list.querySelectorAll("[aria-pressed]").forEach((other) =>
            other.setAttribute("aria-pressed", "false"),
        );
        toggle.setAttribute("aria-pressed", `${!wasMain}`);
        reportInput(list);
    });
    toggle.setAttribute("aria-pressed", `${isMain}`);
    return toggle;
}

/**
 * @param {ValueKind} kind
 * @param {LabelledValue[]} values
 * @returns {{element: HTMLElement, read: () => LabelledValue[]}}
 */
export function valueList({ legend, noun, inputmode, labels, hasMain }, values) {
    const list = h("div", "stack tight");
    /** @type {Map<Element, () => LabelledValue>} */
    const readers = new Map();
    const add = button(`Add ${noun}`, () => addRow().focus(), { kind: "subtle", icon: "add" });

    /** @param {LabelledValue} item */
    function addRow(item = { value: "", label: labels[0], preferred: false }) {
        const name = noun.charAt(0).toUpperCase() + noun.slice(1);
        const value = input({ value: item.value, inputmode, dir: "ltr", "aria-label": name });
        const label = select(
            [...new Set([...labels, item.label])].map((one) => [one, labelName(one)]),
            item.label,
        );
        label.setAttribute("aria-label", `Kind of ${noun}`);
        const toggle = hasMain && mainToggle(list, item.preferred);
        const row = h("div", "value-row", [
            label,
            value,
            toggle,
            iconButton("close", `Remove ${noun}`, () => {
                readers.delete(row);
                row.remove();
                add.focus();
                reportInput(list);
            }),
        ]);
        readers.set(row, () => ({
            value: value.value,
            label: label.value,
            preferred: toggle ? toggle.getAttribute("aria-pressed") === "true" : item.preferred,
        }));
        list.append(row);
        return value;
    }

    values.forEach((item) => addRow(item));
    if (hasMain && !values.length) addRow();
    return {
        element: fieldset(legend, list, h("div", {}, add)),
        read: () => [...readers.values()].map((read) => read()).filter(({ value }) => value.trim()),
    };
}
