// One line of the list of contacts.
import { badge } from "../ui/controls.js";
import { bdi, h } from "../ui/dom.js";
import { standingBadge, standingKey, standingReason } from "./standing.js";

/** @import { Contact } from "../api/types.js" */

const HUES = 360;

/** @param {string} name */
function avatar(name) {
    const element = h("span", { class: "avatar", "aria-hidden": "true" }, name.match(/\p{L}/u)?.[0] ?? "#");
    const hue = [...name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % HUES, 0);
    element.style.setProperty("--hue", `${hue}`);
    return element;
}

/** @param {Contact} contact */
function wayToReach({ numbers, emails }) {
    const main = numbers.find(({ preferred }) => preferred) ?? numbers[0] ?? emails[0];
    const others = numbers.length > 1 ? ` and ${numbers.length - 1} more` : "";
    return main ? main.value.replace(/^tel:/, "") + others : "No number";
}

/**
 * @param {Contact} contact
 * @param {() => void} onclick
 */
export function contactRow(contact, onclick) {
    const key = standingKey(contact.standing);
    return h("button", { class: "contact", "data-key": contact.id, onclick }, [
        avatar(contact.name),
        h("span", "contact-text", [
            h("span", "row-title", bdi(contact.name || "No name")),
            h("span", "hint", wayToReach(contact)),
        ]),
        h("span", "contact-reason hint", contact.standing && key && standingReason(contact.standing, key)),
        contact.from_directory && badge("plain", "Directory", "lock"),
        key && standingBadge(key),
    ]);
}
