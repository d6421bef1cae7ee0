// Labelled form controls, and forms that show why the server refused them.
import { ApiError } from "../api/client.js";
import { notice, whileBusy } from "./controls.js";
import { fill, h, uniqueId } from "./dom.js";
import { explain } from "./words.js";

/** @import { Content, Traits } from "./dom.js" */

/**
 * Give it the name that the API has for its value, and a refusal that names the value marks it.
 * @param {Traits} traits
 */
export function input(traits) {
    return h("input", { type: "text", dir: "auto", autocomplete: "off", ...traits });
}

/**
 * @param {Iterable<[value: string, label: string]>} choices
 * @param {string} [chosen]
 */
export function select(choices, chosen) {
    const options = [...choices].map(([value, label]) =>
        h("option", { value, selected: value === chosen }, label),
    );
    return h("select", {}, options);
}

/**
 * @param {HTMLElement} control
 * @param {string} [hint]
 */
function describe(control, hint) {
    if (!hint) return null;
    const id = uniqueId();
    control.setAttribute("aria-describedby", id);
    return h("p", { id, class: "hint" }, hint);
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [hint]
 */
export function field(label, control, hint) {
    control.id = uniqueId();
    return h("div", "field", h("label", { for: control.id }, label), control, describe(control, hint));
}

export function checkbox(checked = false) {
    return h("input", { type: "checkbox", checked });
}

/**
 * @param {Content} label
 * @param {HTMLInputElement} box
 * @param {string} [hint]
 */
export function option(label, box, hint) {
    return h("div", "option", h("label", {}, box, h("span", {}, label)), describe(box, hint));
}

/**
 * @param {string} legend
 * @param {...Content} content
 */
export function fieldset(legend, ...content) {
    return h("fieldset", "stack tight", h("legend", {}, legend), ...content);
}

/**
 * @param {HTMLFormElement} element
 * @param {unknown} error
 */
function markCulprit(element, error) {
    const name = error instanceof ApiError ? error.problem.field : undefined;
    const culprit = name ? element.elements.namedItem(name) : null;
    if (!(culprit instanceof HTMLElement)) return;
    culprit.setAttribute("aria-invalid", "true");
    culprit.addEventListener("input", () => culprit.removeAttribute("aria-invalid"), { once: true });
    culprit.focus();
}

/**
 * @param {Content} body
 * @param {Content} footer It holds the submit button.
 * @param {() => unknown} submit
 */
export function form(body, footer, submit) {
    const refusal = h("div", { class: "refusal", role: "alert" });
    const element = h("form", {}, body, refusal, footer);
    element.addEventListener("submit", (event) => {
        event.preventDefault();
        fill(refusal);
        whileBusy(element.querySelector("[type=submit]") ?? element, submit).catch((error) => {
            fill(refusal, notice("bad", h("p", {}, explain(error))));
            markCulprit(element, error);
        });
    });
    return element;
}
