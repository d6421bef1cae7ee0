// Shows settings and secrets, ready to copy.
import { button, notice } from "./controls.js";
import { openDialog } from "./dialog.js";
import { fill, h } from "./dom.js";
import { icon } from "./icons.js";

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
    const copy = button(
        "Copy",
        async () => {
            await copyText(text);
            fill(copy, icon("check"), "Copied");
            setTimeout(() => fill(copy, icon("copy"), "Copy"), CONFIRMATION_MS);
        },
        { icon: "copy", kind: "subtle", subject: label },
    );
    return h("div", {}, h("dt", {}, label), h("dd", {}, text, copy));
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
