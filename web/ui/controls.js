// Buttons, badges and notices.
import { urlOf } from "../api/client.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";
import { toastFailure } from "./toast.js";

/** @import { Content } from "./dom.js" */
/** @import { IconName } from "./icons.js" */

/** @typedef {"plain" | "good" | "busy" | "warning" | "bad"} Tone */

/**
 * @typedef {object} Look
 * @property {"primary" | "danger" | "subtle"} [kind]
 * @property {IconName} [icon]
 * @property {string} [subject] What it acts on, for those who do not see the row that it is in.
 */

/**
 * Runs `work`, unless the control is still busy with it. It is not disabled, which would lose the focus.
 * @param {Element} control
 * @param {() => unknown} work
 */
export async function whileBusy(control, work) {
    if (control.hasAttribute("aria-busy")) return;
    control.setAttribute("aria-busy", "true");
    try {
        await work();
    } finally {
        control.removeAttribute("aria-busy");
    }
}

/**
 * @param {string} label
 * @param {() => unknown} act If it fails, a toast says why.
 * @param {Look} look
 */
export function button(label, act, look = {}) {
    const element = h(
        "button",
        {
            type: "button",
            class: `button ${look.kind ?? ""}`,
            "aria-label": look.subject && `${label}: ${look.subject}`,
        },
        look.icon && icon(look.icon),
        label,
    );
    element.addEventListener("click", () => whileBusy(element, act).catch(toastFailure));
    return element;
}

/**
 * @param {IconName} name
 * @param {string} label
 * @param {() => void} onclick
 */
export function iconButton(name, label, onclick) {
    const traits = { type: "button", class: "button subtle square", title: label, "aria-label": label };
    return h("button", { ...traits, onclick }, icon(name));
}

/**
 * @param {string} label
 * @param {string} href
 * @param {Look} look
 */
export function linkButton(label, href, look = {}) {
    return h(
        "a",
        {
            href,
            class: `button ${look.kind ?? ""}`,
            "aria-label": look.subject && `${label}: ${look.subject}`,
        },
        look.icon && icon(look.icon),
        label,
    );
}

/**
 * @param {string} label
 * @param {string} target In the API.
 * @param {{subject?: string, fileName?: string}} options Without a name, the server gives one.
 */
export function downloadButton(label, target, { subject, fileName = "" } = {}) {
    const link = linkButton(label, urlOf(target), { icon: "download", subject });
    link.download = fileName;
    return link;
}

/**
 * It shows what the server has, so it moves only when it is drawn again.
 * @param {string} label
 * @param {boolean} isOn
 * @param {(isOn: boolean) => unknown} set
 */
export function toggle(label, isOn, set) {
    const element = button("", () => set(!isOn));
    element.className = "toggle";
    element.setAttribute("role", "switch");
    element.setAttribute("aria-label", label);
    element.setAttribute("aria-checked", `${isOn}`);
    return element;
}

/** @param {...Content} buttons */
export function actions(...buttons) {
    return h("div", "actions", ...buttons);
}

/**
 * @param {Tone} tone
 * @param {Content} label
 * @param {IconName} [iconName]
 */
export function badge(tone, label, iconName) {
    return h("span", `badge ${tone}`, iconName && icon(iconName), label);
}

/**
 * @param {Tone} tone
 * @param {...Content} content
 */
export function notice(tone, ...content) {
    const isAlarming = tone === "bad" || tone === "warning";
    return h("div", `notice ${tone}`, [
        icon(isAlarming ? "alert" : "info"),
        h("div", "stack tight", ...content),
    ]);
}
