// A card's switches: fixed dialling, and showing the emergency contacts.
import { about } from "../api/changes.js";
import { ApiError, change, get, path } from "../api/client.js";
import { toggle } from "../ui/controls.js";
import { panel, rows } from "../ui/layout.js";
import { region } from "../ui/region.js";
import { toastFailure } from "../ui/toast.js";
import { askForPin } from "./pin.js";

/** @typedef {{name: keyof typeof SWITCHES, on: boolean}} Switch */

const SWITCHES = {
    "fixed-dialling": {
        title: "Fixed dialling",
        on: "The phone can call only the fixed dialling numbers, and emergency numbers.",
        off: "The phone can call any number.",
    },
    ice: {
        title: "Emergency contacts",
        on: "The phone offers them to helpers, even when it is locked.",
        off: "The phone does not show them.",
    },
};

/**
 * Asks for the PIN that the card wants for it, if any.
 * @param {string} iccid
 * @param {Switch} wanted
 */
async function setSwitch(iccid, wanted) {
    const put = () => change("PUT", path`/cards/${iccid}/switches/${wanted.name}`, { on: wanted.on });
    try {
        await put();
    } catch (error) {
        const needed = error instanceof ApiError && error.problem.field;
        if (needed !== "pin" && needed !== "pin2") throw error;
        await askForPin(iccid, needed, () => put().catch(toastFailure));
    }
}

/**
 * @param {string} iccid
 * @param {Switch[]} switches
 */
function switchesPanel(iccid, switches) {
    return panel({ title: "Switches" }, [
        rows(
            switches.map(({ name, on }) => ({
                title: SWITCHES[name].title,
                detail: SWITCHES[name][on ? "on" : "off"],
                actions: toggle(SWITCHES[name].title, on, (isOn) => setSwitch(iccid, { name, on: isOn })),
            })),
        ),
    ]);
}

/**
 * It is empty unless the card has switches and is at hand: an agent's reader does not offer them.
 * @param {AbortSignal} signal
 * @param {string} iccid
 */
export function switchesRegion(signal, iccid) {
    /** @returns {Promise<Switch[]>} */
    async function load() {
        const card = await get(path`/cards/${iccid}`);
        if (!card.present || card.locked || signal.aborted) return [];
        return get(path`/cards/${iccid}/switches`).then(
            ({ items }) => items,
            () => [],
        );
    }
    return region(signal, {
        load,
        waiting: "Asking the card…",
        matters: about({ iccid }),
        draw: (switches) => switches.length > 0 && switchesPanel(iccid, switches),
    });
}
