// Short messages that come and go, and those for screen readers alone.
import { fill, h } from "./dom.js";
import { rememberFocus } from "./focus.js";
import { icon } from "./icons.js";
import { explain } from "./words.js";

/** @import { Content } from "./dom.js" */

const PLAIN_MS = 5000;
const LINGERING_MS = 20000;

const shown = h("div", { class: "toasts", role: "status" });
const spoken = h("div", { class: "unseen", role: "status" });
document.body.append(shown, spoken);

/**
 * It takes the place of the one before, and stays for as long as it is pointed at or has the focus.
 * @param {number} lifetime
 * @param {Content} message
 * @param {() => Promise<unknown>} [undo]
 */
function show(lifetime, message, undo) {
    const restoreFocus = rememberFocus();

    function dismiss() {
        const hadFocus = element.contains(document.activeElement);
        element.remove();
        if (hadFocus) restoreFocus();
    }

    function expire() {
        if (element.matches(":hover, :focus-within")) setTimeout(expire, PLAIN_MS);
        else dismiss();
    }

    function takeBack() {
        dismiss();
        undo?.().catch(toastFailure);
    }

    const element = h("div", "toast", [
        h("p", {}, message),
        undo && h("button", { onclick: takeBack, "aria-keyshortcuts": "Control+Z", class: "undo" }, "Undo"),
        h("button", { onclick: dismiss, "aria-label": "Dismiss" }, icon("close")),
    ]);
    fill(shown, element);
    setTimeout(expire, lifetime);
}

/**
 * @param {Content} message
 * @param {() => Promise<unknown>} [undo]
 */
export function toast(message, undo) {
    show(undo ? LINGERING_MS : PLAIN_MS, message, undo);
}

/** @param {unknown} error */
export function toastFailure(error) {
    show(LINGERING_MS, [icon("alert"), explain(error)]);
}

/** @param {string} text */
export function announce(text) {
    fill(spoken, text);
}

// The button is at the end of the page, a long way by Tab.
document.addEventListener("keydown", (event) => {
    const undo = shown.querySelector(".undo");
    const isTyping = document.querySelector("dialog, input:focus, textarea:focus");
    if (event.key === "z" && (event.ctrlKey || event.metaKey) && !isTyping && undo instanceof HTMLElement) {
        event.preventDefault();
        undo.click();
    }
});
