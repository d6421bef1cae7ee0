// Tells the parts of the page that something has changed, here or on the server.

/** @import { Change } from "./types.js" */

const SETTLING_MS = 50;

/** Anything may have changed. */
export const REFRESH = { type: "refresh" };

/** @type {Set<(change: Change) => void>} */
const listeners = new Set();

/** @param {Change} change */
export function publish(change) {
    listeners.forEach((listener) => listener(change));
}

/**
 * Picks the changes that may concern a card, a book or both.
 * @param {{iccid?: string | null, id?: string}} subject
 * @returns {(change: Change) => boolean}
 */
export function about({ iccid, id }) {
    return (change) => change === REFRESH || (iccid ? change.iccid === iccid : change.book === id);
}

/**
 * Runs `load` after each change that matters, until `signal` aborts. Runs never overlap, and a burst of
 * changes costs one.
 * @param {AbortSignal} signal
 * @param {(change: Change) => boolean} matters
 * @param {() => Promise<void>} load It must not fail.
 * @returns {() => void} Asks for a run now.
 */
export function follow(signal, matters, load) {
    let isRunning = false;
    let isWanted = false;

    async function run() {
        isWanted = true;
        if (isRunning) return;
        isRunning = true;
        while (isWanted && !signal.aborted) {
            isWanted = false;
            await load();
        }
        isRunning = false;
    }

    let timer = 0;
    /** @param {Change} change */
    function listener(change) {
        if (!matters(change) || timer) return;
        timer = setTimeout(() => {
            timer = 0;
            run();
        }, SETTLING_MS);
    }

    listeners.add(listener);
    signal.addEventListener("abort", () => listeners.delete(listener));
    return run;
}
