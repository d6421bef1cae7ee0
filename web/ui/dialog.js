// Modal dialogs. The browser's own element traps the focus and closes on Escape.
import { button, iconButton } from "./controls.js";
import { h, uniqueId } from "./dom.js";
import { form } from "./fields.js";
import { rememberFocus } from "./focus.js";

/** @import { Content } from "./dom.js" */

/**
 * @template T
 * @typedef {object} Submission
 * @property {string} label
 * @property {() => T | Promise<T>} run The dialog closes if it succeeds, and else shows why not.
 * @property {boolean} [isDangerous]
 * @property {(result: T) => void} [after] Runs once the dialog has closed.
 */

/**
 * @template T
 * @typedef {object} DialogPlan
 * @property {Content} title
 * @property {Content} body
 * @property {Submission<T>} [submit]
 * @property {Content} [aside] Further buttons, apart from the usual ones.
 * @property {boolean} [isWide]
 * @property {() => boolean} [hasEdits] While it holds, leaving needs a second thought.
 */

/** @typedef {{close: () => void, signal: AbortSignal}} Dialog The signal aborts when it closes. */

/**
 * Or else the title: the browser would choose the button that closes, and a phone's keyboard would hide half.
 * @param {HTMLDialogElement} dialog
 */
function focusFirstField(dialog) {
    const field = dialog.querySelector(":is(input:not([type=checkbox]), textarea):enabled:not(details *)");
    const target = (matchMedia("(pointer: coarse)").matches ? null : field) ?? dialog.querySelector("h2");
    if (target instanceof HTMLElement) target.focus();
}

/** @param {() => void} discard */
function confirmDiscarding(discard) {
    openDialog({
        title: "Discard your changes?",
        body: h("p", {}, "What you have typed has not been saved."),
        submit: { label: "Discard", isDangerous: true, run: () => {}, after: discard },
    });
}

/**
 * @template T
 * @param {DialogPlan<T>} plan
 * @returns {Dialog}
 */
export function openDialog({ title, body, submit, aside, isWide, hasEdits }) {
    const restoreFocus = rememberFocus();
    const lifetime = new AbortController();
    const titleId = uniqueId();

    function close() {
        if (lifetime.signal.aborted) return;
        lifetime.abort();
        dialog.close();
        dialog.remove();
        restoreFocus();
    }

    function leave() {
        if (hasEdits?.()) confirmDiscarding(close);
        else close();
    }

    async function finish() {
        if (!submit) return;
        const result = await submit.run();
        close();
        submit.after?.(result);
    }

    const footer = h("div", "dialog-foot", [
        aside,
        h("span", "spacer"),
        button(submit ? "Cancel" : "Done", leave),
        submit &&
            h(
                "button",
                { type: "submit", class: `button ${submit.isDangerous ? "danger" : "primary"}` },
                submit.label,
            ),
    ]);
    const dialog = h(
        "dialog",
        { class: isWide && "wide", "aria-labelledby": titleId, onclose: close },
        h("div", "dialog-head", [
            h("h2", { id: titleId, tabindex: -1 }, title),
            iconButton("close", "Close", leave),
        ]),
        form(h("div", { class: "dialog-body stack", tabindex: submit ? null : 0 }, body), footer, finish),
    );
    dialog.addEventListener("cancel", (event) => {
        event.preventDefault();
        leave();
    });
    document.body.append(dialog);
    dialog.showModal();
    focusFirstField(dialog);
    return { close, signal: lifetime.signal };
}

export function closeDialogs() {
    document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
}

/**
 * Asks before something that cannot be taken back.
 * @param {Content} title
 * @param {Content} consequence
 * @param {string} label
 * @param {() => unknown} run
 */
export function confirmDanger(title, consequence, label, run) {
    openDialog({ title, body: h("p", {}, consequence), submit: { label, run, isDangerous: true } });
}
