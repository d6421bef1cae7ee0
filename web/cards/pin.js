// Asks for a card's codes. Each is tried once, and the last try only after a warning that must be ticked.
import { ApiError, change, get, path } from "../api/client.js";
import { notice } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { checkbox, field, input, option } from "../ui/fields.js";
import { counted } from "../ui/words.js";

/** @import { PinState } from "../api/types.js" */

/** @typedef {number | null | undefined} Tries Null: the card does not tell. Undefined: not counted. */

const CODES = {
    pin: { name: "PIN", about: "The code that a phone asks for when it is switched on." },
    pin2: { name: "PIN2", about: "A second code, which guards fixed dialling. It came with the card." },
    puk: { name: "PUK", about: "The PIN is blocked. The PUK opens it again; your operator can tell you it." },
    puk2: { name: "PUK2", about: "PIN2 is blocked. PUK2 opens it again; your operator can tell you it." },
    hidden_key: { name: "hidden key", about: "The code that was set on a phone to hide contacts." },
};
const PUK_OF = /** @type {const} */ ({ pin: "puk", pin2: "puk2" });

/** @param {string} name */
function codeInput(name) {
    const digits = { inputmode: "numeric", pattern: "[0-9]{4,8}", title: "4 to 8 digits" };
    return input({ name, type: "password", required: true, ...digits });
}

/**
 * Shows how many tries are left. Its box has to be ticked for one that may be the last.
 * @param {string} consequence Of a wrong last try.
 */
function triesCounter(consequence) {
    const element = h("div", { class: "stack tight", role: "status" });
    const force = checkbox();
    force.required = true;
    /** @param {Tries} left */
    function show(left) {
        if (left === undefined) return;
        if (left !== null && left !== 1)
            return fill(element, h("p", "quiet", `${counted(left, "try", "tries")} left.`));
        const risk = left
            ? "1 try left."
            : "The card does not tell how many tries are left. This may be the last.";
        const consent = option(left ? "Use the last try" : "Try all the same", force);
        fill(element, notice("warning", h("p", {}, `${risk} If it is wrong, ${consequence}.`), consent));
    }
    return { element, force, show };
}

/**
 * @param {string} iccid
 * @param {keyof typeof CODES} kind
 * @param {Tries} triesLeft
 * @param {{after?: () => void, blocked?: () => void}} next For when it is right, and when no try is left.
 */
function askForCode(iccid, kind, triesLeft, next) {
    const { name, about } = CODES[kind];
    const code = codeInput(kind);
    const newPin = kind.startsWith("puk") ? codeInput("new_pin") : undefined;
    const tries = triesCounter(newPin ? "it is blocked for good" : "you will need the PUK");
    tries.show(triesLeft);

    async function offer() {
        const body = { [kind]: code.value, new_pin: newPin?.value, force: tries.force.checked };
        code.value = "";
        tries.force.checked = false;
        try {
            await change("POST", path`/cards/${iccid}/pin`, body);
        } catch (error) {
            if (!(error instanceof ApiError)) throw error;
            if (triesLeft !== undefined) tries.show(error.problem.tries_left);
            code.focus();
            if (error.problem.tries_left === 0 && next.blocked) {
                dialog.close();
                next.blocked();
            }
            throw error.status === 403 ? new Error(`That ${name} is wrong`) : error;
        }
    }

    const dialog = openDialog({
        title: `Enter the ${name}`,
        body: [
            field(name.charAt(0).toUpperCase() + name.slice(1), code, about),
            newPin && field("New PIN", newPin, "Choose 4 to 8 digits."),
            tries.element,
        ],
        submit: { label: "Unlock", run: offer, after: next.after },
    });
}

/**
 * Asks for the PUK instead if the PIN is blocked.
 * @param {string} iccid
 * @param {"pin" | "pin2"} kind
 * @param {() => void} [after]
 */
export async function askForPin(iccid, kind, after) {
    /** @type {PinState} */
    const state = (await get(path`/cards/${iccid}/pin`))[kind];
    const blocked = () => askForCode(iccid, PUK_OF[kind], state.puk_tries_left, { after });
    if (state.tries_left === 0) blocked();
    else askForCode(iccid, kind, state.tries_left, { after, blocked });
}

/** @param {string} iccid */
export function askForHiddenKey(iccid) {
    askForCode(iccid, "hidden_key", undefined, {});
}
