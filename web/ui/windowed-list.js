// A list of any length, of which only the rows near the screen exist. The style sheet gives every row the
// same height, --row-height.
import { h } from "./dom.js";
import { rememberFocus } from "./focus.js";

/** Rows beyond each edge of the screen. They also let Tab walk the whole list. */
const MARGIN_ROWS = 10;

/**
 * @template T
 */
export class WindowedList {
    /** @type {T[]} */
    #items = [];
    /** @type {Map<number, HTMLElement>} */
    #rows = new Map();
    #drawRow;

    /**
     * @param {AbortSignal} signal
     * @param {string} name
     * @param {(item: T) => HTMLButtonElement} drawRow
     */
    constructor(signal, name, drawRow) {
        this.#drawRow = drawRow;
        this.element = h("ul", { class: "windowed", "aria-label": name });
        this.element.addEventListener("keydown", (event) => this.#steer(event));
        window.addEventListener("scroll", () => this.#draw(), { signal, passive: true });
        window.addEventListener("resize", () => this.#draw(), { signal });
        const observer = new ResizeObserver(() => this.#draw());
        observer.observe(this.element);
        signal.addEventListener("abort", () => observer.disconnect());
    }

    /** @param {T[]} items */
    show(items) {
        const restoreFocus = this.element.contains(document.activeElement) ? rememberFocus() : undefined;
        this.#items = items;
        this.#rows.clear();
        this.element.replaceChildren();
        this.element.style.setProperty("--rows", `${items.length}`);
        this.#draw();
        restoreFocus?.();
    }

    #draw() {
        const { top, height } = this.element.getBoundingClientRect();
        if (height === 0) return;
        const rowHeight = height / this.#items.length;
        const first = Math.max(0, Math.floor(-top / rowHeight) - MARGIN_ROWS);
        const end = Math.min(this.#items.length, Math.ceil((innerHeight - top) / rowHeight) + MARGIN_ROWS);
        for (const [index, row] of this.#rows) {
            if ((index < first || index >= end) && !row.contains(document.activeElement)) {
                row.remove();
                this.#rows.delete(index);
            }
        }
        for (let index = first; index < end; index++) this.#rowAt(index);
    }

    /**
     * Makes the row if need be, in its place in the reading order.
     * @param {number} index
     */
    #rowAt(index) {
        const known = this.#rows.get(index);
        if (known) return known;
        const place = { "aria-posinset": index + 1, "aria-setsize": this.#items.length };
        const row = h("li", place, this.#drawRow(this.#items[index]));
        row.style.setProperty("--index", `${index}`);
        const following = Math.min(...[...this.#rows.keys()].filter((other) => other > index));
        this.element.insertBefore(row, this.#rows.get(following) ?? null);
        this.#rows.set(index, row);
        return row;
    }

    /** @param {KeyboardEvent} event */
    #steer(event) {
        const [index = 0] = [...this.#rows].find(([, row]) => row.contains(document.activeElement)) ?? [];
        const last = this.#items.length - 1;
        const wanted = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: last }[event.key];
        if (wanted === undefined || wanted < 0 || wanted > last) return;
        event.preventDefault();
        this.#rowAt(wanted).querySelector("button")?.focus();
    }
}
