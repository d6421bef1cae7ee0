// Shows the page that the address names after its "#". The server so has one path to serve, at any prefix.
import { ApiError } from "./api/client.js";
import { linkButton } from "./ui/controls.js";
import { closeDialogs } from "./ui/dialog.js";
import { redraw } from "./ui/focus.js";
import { blank, heading } from "./ui/layout.js";
import { failure, loading } from "./ui/region.js";

/** @import { Content } from "./ui/dom.js" */

/**
 * @typedef {{title: string, content: Content}} View
 * @typedef {(signal: AbortSignal, ...segments: string[]) => Promise<View | null> | View | null} Page
 *     It is given the rest of the address, and gives null if that names nothing. The signal aborts when the
 *     visitor leaves.
 */

/** A page that comes sooner than this replaces the last one without a sign of waiting. */
const PATIENCE_MS = 200;

/** @returns {View} */
function notFound() {
    const advice = "It may have been removed, or belong to someone else.";
    const way = linkButton("Go to your cards", "#/");
    return {
        title: "Not found",
        content: [heading("Not found"), blank("search", "Nothing is here", advice, way)],
    };
}

/**
 * @param {Record<string, Page>} pages
 * @param {AbortSignal} signal
 * @param {() => void} retry
 * @returns {Promise<View>}
 */
async function viewOfAddress(pages, signal, retry) {
    try {
        const [name = "", ...rest] = location.hash.split("/").slice(1).map(decodeURIComponent);
        return (Object.hasOwn(pages, name) && (await pages[name](signal, ...rest))) || notFound();
    } catch (error) {
        const isAbsent = error instanceof URIError || (error instanceof ApiError && error.status === 404);
        return isAbsent ? notFound() : { title: "Error", content: [heading("Error"), failure(error, retry)] };
    }
}

/**
 * @param {AbortSignal} signal Ends the routing.
 * @param {HTMLElement} outlet
 * @param {Record<string, Page>} pages By the first segment of their address.
 */
export function route(signal, outlet, pages) {
    let visit = new AbortController();

    async function show() {
        visit.abort();
        const current = (visit = new AbortController());
        closeDialogs();
        const timer = setTimeout(() => current.signal.aborted || redraw(outlet, loading()), PATIENCE_MS);
        const view = await viewOfAddress(pages, current.signal, show);
        clearTimeout(timer);
        if (current.signal.aborted) return;
        document.title = `${view.title} – simbook`;
        redraw(outlet, view.content);
        scrollTo(0, 0);
        // A tab keeps the focus; from anywhere else, a screen reader starts at the heading.
        if (!document.activeElement?.closest(".tabs")) outlet.querySelector("h1")?.focus();
    }

    window.addEventListener("hashchange", show, { signal });
    signal.addEventListener("abort", () => visit.abort());
    show();
}
