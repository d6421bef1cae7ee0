// A region for what is read from the card itself each time, and never stored.
import { REFRESH } from "../api/changes.js";
import { get, path } from "../api/client.js";
import { h } from "../ui/dom.js";
import { blank } from "../ui/layout.js";
import { region } from "../ui/region.js";

/** @import { Card } from "../api/types.js" */
/** @import { Content } from "../ui/dom.js" */

/**
 * @param {AbortSignal} signal
 * @param {string} iccid
 * @param {() => Promise<any>} read
 * @param {(answer: any, reload: () => void) => Content} draw
 */
export function cardRegion(signal, iccid, read, draw) {
    /** @returns {Promise<{answer: unknown} | {isPresent: boolean}>} */
    async function load() {
        /** @type {Card} */
        const card = await get(path`/cards/${iccid}`);
        return card.present && !card.locked ? { answer: await read() } : { isPresent: card.present };
    }
    const why = "This is read from the card each time, and is not kept on the server.";
    return region(signal, {
        load,
        waiting: "Reading the card…",
        matters: (change) => change === REFRESH || (change.iccid === iccid && change.type !== "book.changed"),
        draw(data, reload) {
            if ("answer" in data) return draw(data.answer, reload);
            return h("div", "panel", [
                data.isPresent
                    ? blank("lock", "Enter the card’s PIN first", why)
                    : blank("reader", "Put the card in a reader", why),
            ]);
        },
    });
}
