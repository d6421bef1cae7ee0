// Where a contact stands with its card, in a badge and in words.
import { badge } from "../ui/controls.js";
import { bdi, h } from "../ui/dom.js";

/** @import { Cause, FieldKind, Shortfall, Standing } from "../api/types.js" */

export const STANDINGS = /** @type {const} */ ({
    on_card: { tone: "good", icon: "check", label: "On the card", reason: "" },
    shortened: { tone: "warning", icon: "cut", label: "Shortened", reason: "" },
    pending: { tone: "busy", icon: "clock", label: "Pending", reason: "Waits to be written to the card." },
    overflow: {
        tone: "bad",
        icon: "alert",
        label: "No room",
        reason: "The card is full. It takes the next free place.",
    },
    held: {
        tone: "bad",
        icon: "alert",
        label: "Missing",
        reason: "Gone from the card; waits for your decision.",
    },
});

/** @type {Record<FieldKind, string>} */
export const FIELD_NAMES = {
    name: "Name",
    number: "Number",
    nickname: "Nickname",
    email: "E-mail",
    uri: "Internet address",
    group: "Group",
    note: "Note",
    label: "Label",
};

/** @type {Record<Cause, string>} */
const CAUSES = {
    shortened: "is cut to the length that the card allows.",
    characters: "has characters that the card cannot hold.",
    no_place: "is left off: this card has no place for it.",
    too_long: "is left off: it is too long for the card.",
    no_room: "is left off: the card has no room for more of these.",
};

/**
 * @param {Standing | null} standing
 * @returns {keyof typeof STANDINGS | null} Null for what is meant for no card.
 */
export function standingKey(standing) {
    if (!standing || standing.state === "group") return null;
    return standing.state === "on_card" && standing.shortfalls.length ? "shortened" : standing.state;
}

/** @param {keyof typeof STANDINGS} key */
export function standingBadge(key) {
    return badge(STANDINGS[key].tone, STANDINGS[key].label, STANDINGS[key].icon);
}

/**
 * One line on why the badge is not "On the card".
 * @param {Standing} standing
 * @param {keyof typeof STANDINGS} key
 */
export function standingReason(standing, key) {
    if (key !== "shortened") return STANDINGS[key].reason;
    const [{ kind, cause }, ...others] = standing.shortfalls;
    return `${FIELD_NAMES[kind]} ${CAUSES[cause]}${others.length ? ` And ${others.length} more.` : ""}`;
}

/** @param {Shortfall[]} shortfalls */
export function shortfallList(shortfalls) {
    return (
        shortfalls.length > 0 &&
        h("ul", "shortfalls", [
            shortfalls.map(({ kind, value, cause }) =>
                h("li", {}, FIELD_NAMES[kind], " “", bdi(value), "” ", CAUSES[cause]),
            ),
        ])
    );
}
