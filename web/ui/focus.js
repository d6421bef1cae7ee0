// Keeps the keyboard's place while parts of the page are drawn again.
import { fill } from "./dom.js";

/** @import { Content } from "./dom.js" */

/** @param {Element} element */
function identityOf(element) {
    const key = element.getAttribute("data-key") ?? element.getAttribute("href");
    return `${element.tagName} ${key ?? element.getAttribute("aria-label") ?? element.textContent}`;
}

/** @returns {() => void} Gives the focus back: to the same control, its successor, or else the heading. */
export function rememberFocus() {
    const focused = document.activeElement;
    if (!(focused instanceof HTMLElement) || focused === document.body) return () => {};
    return () => {
        const scope = [...document.querySelectorAll("dialog")].at(-1) ?? document;
        const candidates = focused.isConnected ? [focused] : [...scope.querySelectorAll(focused.tagName)];
        const heir = candidates.find((element) => identityOf(element) === identityOf(focused));
        const target = heir ?? scope.querySelector("[tabindex='-1']:is(h1, h2)");
        if (target instanceof HTMLElement) target.focus({ preventScroll: true });
    };
}

/**
 * @param {Element} element
 * @param {...Content} content
 */
export function redraw(element, ...content) {
    const restoreFocus = element.contains(document.activeElement) ? rememberFocus() : undefined;
    fill(element, ...content);
    restoreFocus?.();
}
