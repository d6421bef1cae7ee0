// Shows settings and secrets, ready to copy.
import { badge, button, notice } from "./controls.js";
import { openDialog } from "./dialog.js";
import { fill, h } from "./dom.js";

/** @import { Content } from "./dom.js" */

const CONFIRMATION_MS = 2000;

/** @param {HTMLElement} element */
async function copyText(element) {
    getSelection()?.selectAllChildren(element);
    // The clipboard's own interface exists only under HTTPS and on localhost.
    if (navigator.clipboard) await navigator.clipboard.writeText(element.textContent ?? "");
    else document.execCommand("copy");
}

/**
 * @param {string} label
 * @param {string} value
 */
function copyable(label, value) {
    const text = h("code", {}, value);
    const confirmation = h("span", { role: "status" });
    async function copy() {
        await copyText(text);
        fill(confirmation, badge("good", "Copied", "check"));
        setTimeout(() => fill(confirmation), CONFIRMATION_MS);
    }
    return h("div", {}, [
        h("dt", {}, label, confirmation),
        h("dd", {}, text, button("Copy", copy, { icon: "copy", kind: "subtle", subject: label })),
    ]);
}

/**
 * @param {Content} title
 * @param {string} instructions
 * @param {string} secretName Of the one setting that cannot be shown again.
 * @param {Record<string, string>} settings
 */
export function showCredentials(title, instructions, secretName, settings) {
    openDialog({
        title,
        body: [
            h("p", {}, instructions),
            h("dl", "credentials", [
                Object.entries(settings).map(([label, value]) => copyable(label, value)),
            ]),
            notice("warning", [
                h("p", {}, `The ${secretName} is shown only now. If you lose it, make a new one.`),
            ]),
        ],
    });
}
