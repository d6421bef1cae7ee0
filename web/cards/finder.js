// Chooses one card, of a few or of thousands.
import { list } from "../api/client.js";
import { openDialog } from "../ui/dialog.js";
import { bdi, fill, h } from "../ui/dom.js";
import { field, input, option } from "../ui/fields.js";
import { blank, dotted } from "../ui/layout.js";
import { region } from "../ui/region.js";
import { counted } from "../ui/words.js";
import { cardName, mainBook, spacedSerial } from "./names.js";
import { fullness } from "./picture.js";

/** @import { Card } from "../api/types.js" */

const MOST_SHOWN = 6;

/**
 * @param {Card} card
 * @param {string} query
 */
function isFoundBy(card, query) {
    const text = `${card.iccid} ${card.label} ${card.owner}`.toLowerCase();
    return query
        .toLowerCase()
        .split(/\s+/)
        .every((word) => text.includes(word));
}

/**
 * @param {{title: string, label: string, except?: string | null}} plan
 * @param {(card: Card) => void} choose Is called once the dialog has closed.
 */
export function askForCard({ title, label, except }, choose) {
    const query = input({ type: "search", oninput: showMatches });
    const matches = h("div", { class: "stack tight", role: "radiogroup", "aria-label": "Cards" });
    /** @type {Card[]} */
    let cards = [];
    /** @type {Card | undefined} */
    let chosen;

    /** @param {Card} card */
    function choice(card) {
        const radio = h("input", {
            type: "radio",
            name: "card",
            checked: card.iccid === chosen?.iccid,
            onchange: () => (chosen = card),
        });
        const detail = dotted(
            spacedSerial(card.iccid),
            fullness(mainBook(card)),
            card.present && "In a reader",
        );
        return option([bdi(cardName(card)), h("span", "hint block", detail)], radio);
    }

    function showMatches() {
        const found = cards.filter((card) => isFoundBy(card, query.value));
        const shown = found.slice(0, MOST_SHOWN);
        chosen = shown.find((card) => card.iccid === chosen?.iccid) ?? shown[0];
        const rest = found.length - shown.length;
        fill(matches, [
            shown.map(choice),
            rest > 0 && h("p", "hint", `And ${counted(rest, "other")}. Type more to narrow the list.`),
            !found.length && blank("card", "No such card", "Put the card in a reader, and it appears here."),
        ]);
    }

    const body = h("div", "stack", field("Label, owner or part of the serial number", query));
    const { signal } = openDialog({
        title,
        body,
        submit: {
            label,
            run: () => chosen ?? Promise.reject(new Error("Choose a card first")),
            after: choose,
        },
    });
    body.append(
        region(signal, {
            load: () => list("/cards"),
            matters: (change) => change.type === "card.synced",
            draw({ items }) {
                cards = items.filter((card) => card.iccid !== except).sort((a, b) => b.present - a.present);
                showMatches();
                return matches;
            },
        }),
    );
}
