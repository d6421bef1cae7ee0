// A card's details: its head, and the tabs below.
import { bdi, h } from "../ui/dom.js";
import { backLink, dotted, heading, tabs } from "../ui/layout.js";
import { region } from "../ui/region.js";
import { callsTab, messagesTab } from "./activity.js";
import { cardAddress, cardName, mainBook, otherOwner, spacedSerial } from "./names.js";
import { overviewTab } from "./overview.js";
import { simPicture } from "./picture.js";
import { reportTab } from "./report.js";
import { cardStatus, watchCard } from "./status.js";

/** @import { View } from "../router.js" */
/** @import { Content } from "../ui/dom.js" */

/** @type {Record<string, {label: string, show: (signal: AbortSignal, iccid: string) => Content}>} */
const TABS = {
    "": { label: "Overview", show: overviewTab },
    calls: { label: "Calls", show: callsTab },
    messages: { label: "Messages", show: messagesTab },
    report: { label: "Report", show: reportTab },
};

/**
 * @param {AbortSignal} signal
 * @param {string} iccid
 * @returns {Promise<View | null>}
 */
export async function cardPage(signal, iccid, tab = "") {
    if (!iccid || !Object.hasOwn(TABS, tab)) return null;
    const watch = await watchCard(iccid);
    const head = region(signal, {
        ...watch,
        draw: ({ card, readers }) =>
            h("div", "page-head", [
                h("div", "identity", [
                    simPicture(mainBook(card)),
                    h("div", {}, [
                        heading(bdi(cardName(card))),
                        h("p", "quiet", dotted(spacedSerial(iccid), otherOwner(card))),
                    ]),
                ]),
                cardStatus(card, readers),
            ]),
    });
    return {
        title: `${TABS[tab].label} – ${cardName(watch.initial.card)}`,
        content: [
            backLink("Cards", "#/"),
            head,
            tabs("Card", cardAddress(iccid), TABS, tab),
            TABS[tab].show(signal, iccid),
        ],
    };
}
