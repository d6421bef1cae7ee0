// A part of the page that loads its data, and draws itself again when that changes.
import { follow } from "../api/changes.js";
import { ApiError, list } from "../api/client.js";
import { button } from "./controls.js";
import { h } from "./dom.js";
import { redraw } from "./focus.js";
import { blank } from "./layout.js";
import { explain } from "./words.js";

/** @import { Change } from "../api/types.js" */
/** @import { Content } from "./dom.js" */

const PAGE_SIZE = 50;

export function loading(text = "Loading…") {
    return h("p", { class: "loading", role: "status" }, h("span", "spinner"), text);
}

/**
 * @param {unknown} error
 * @param {() => unknown} retry
 */
export function failure(error, retry) {
    const element = blank("alert", "This could not be loaded", explain(error), button("Try again", retry));
    element.setAttribute("role", "alert");
    return element;
}

/**
 * @template T
 * @typedef {object} RegionPlan
 * @property {() => Promise<T>} load
 * @property {(data: T, reload: () => void) => Content} draw
 * @property {T} [initial] Spares the first load.
 * @property {string} [waiting] What to say during the first load.
 * @property {(change: Change) => boolean} [matters] By default, every change does.
 * @property {(data: T) => number} [pause] Until the next load, for what changes without an event.
 */

/**
 * @template T
 * @param {AbortSignal} signal Ends its life.
 * @param {RegionPlan<T>} plan
 */
export function region(signal, { load, draw, initial, waiting, matters = () => true, pause }) {
    const element = h("div", "region", loading(waiting));
    let drawn = "";
    let timer = 0;

    /** @param {T} data */
    function show(data) {
        const text = JSON.stringify(data);
        if (text !== drawn) redraw(element, draw(data, reload));
        drawn = text;
        if (pause) timer = setTimeout(() => document.hidden || reload(), pause(data));
    }

    /** @param {unknown} error */
    function showFailure(error) {
        // While the server is away the page says so once, and keeps what it has.
        if (drawn && error instanceof ApiError && error.status === 0) return;
        drawn = "";
        redraw(element, failure(error, reload));
    }

    const reload = follow(signal, matters, () => {
        clearTimeout(timer);
        return load().then(show, showFailure);
    });
    if (initial) show(initial);
    else reload();
    return element;
}

/**
 * A region for a list of the API, which shows more of it on request.
 * @template T
 * @param {AbortSignal} signal
 * @param {string} target
 * @param {{draw: (items: T[]) => Content, empty: Content, matters?: (change: Change) => boolean}} plan
 */
export function listRegion(signal, target, { draw, empty, matters }) {
    let wanted = PAGE_SIZE;
    return region(signal, {
        matters,
        load: () => list(target, wanted),
        draw: ({ items, next }, reload) => {
            function showMore() {
                wanted += PAGE_SIZE;
                reload();
            }
            return [
                items.length ? draw(items) : empty,
                next && h("p", "more", button("Show more", showMore)),
            ];
        },
    });
}
