// Shows what an import or a copy would do, and does it once that is confirmed.
import { publish, REFRESH } from "../api/changes.js";
import { bookAddress } from "../cards/names.js";
import { badge, notice } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { bdi, fill, h } from "../ui/dom.js";
import { rows } from "../ui/layout.js";
import { loading } from "../ui/region.js";
import { toast } from "../ui/toast.js";
import { counted, explain, sentence } from "../ui/words.js";
import { shortfallList, standingBadge } from "./standing.js";

/** @import { Book, ImportedContact, ImportRemark, ImportReport } from "../api/types.js" */
/** @import { Content } from "../ui/dom.js" */

const MOST_LISTED = 50;

const ACTIONS = /** @type {const} */ ({
    added: { tone: "good", word: "New" },
    changed: { tone: "busy", word: "Changed" },
    unchanged: { tone: "plain", word: "Already there" },
    removed: { tone: "bad", word: "Deleted" },
});

/** @param {number} total */
function restLine(total) {
    return total > MOST_LISTED && h("p", "hint", `And ${(total - MOST_LISTED).toLocaleString()} more.`);
}

/** @param {ImportRemark[]} remarks */
function remarkLines(remarks) {
    return [
        remarks
            .slice(0, MOST_LISTED)
            .map(({ line, detail }) => h("p", {}, sentence(line ? `line ${line}: ${detail}` : detail))),
        restLine(remarks.length),
    ];
}

/**
 * What deserves a look comes first.
 * @param {ImportedContact} contact
 */
function concern({ action, overflow, shortfalls }) {
    return [action === "removed", overflow, shortfalls.length > 0, action === "changed", true].indexOf(true);
}

/** @param {ImportedContact[]} contacts */
function contactRows(contacts) {
    const listed = contacts
        .filter(({ action }) => action !== "unchanged")
        .sort((a, b) => concern(a) - concern(b));
    if (!listed.length) return h("p", "quiet", "Nothing would change.");
    return [
        rows(
            listed.slice(0, MOST_LISTED).map(({ name, action, overflow, shortfalls }) => ({
                title: [
                    bdi(name),
                    badge(ACTIONS[action].tone, ACTIONS[action].word),
                    overflow && standingBadge("overflow"),
                ],
                more: shortfallList(shortfalls),
            })),
        ),
        restLine(listed.length),
    ];
}

/** @param {ImportReport} report */
function forecast(report) {
    const overflow = report.contacts.filter((contact) => contact.overflow).length;
    const figures = Object.entries(ACTIONS).map(([key, { word }]) =>
        h("div", {}, [
            h("dt", {}, word),
            h("dd", {}, report[/** @type {keyof typeof ACTIONS} */ (key)].toLocaleString()),
        ]),
    );
    return [
        h("dl", "figures", figures),
        overflow > 0 &&
            notice("warning", [
                h("p", {}, [
                    `The card has no room for ${counted(overflow, "contact")}. ` +
                        "What does not fit is kept here, and takes the next free place.",
                ]),
            ]),
        report.rejections.length > 0 &&
            notice("bad", [
                h("p", "row-title", [
                    `${counted(report.rejections.length, "entry", "entries")} will be left out`,
                ]),
                remarkLines(report.rejections),
            ]),
        report.warnings.length > 0 && notice("plain", remarkLines(report.warnings)),
        contactRows(report.contacts),
    ];
}

/** @param {ImportReport} report */
function outcome({ added, changed, removed }) {
    const others = [
        changed && `${changed.toLocaleString()} changed`,
        removed && `${removed.toLocaleString()} deleted`,
    ];
    return `${[`${counted(added, "contact")} added`, ...others].filter(Boolean).join(", ")}.`;
}

/**
 * @typedef {object} DryRunPlan
 * @property {Content} title
 * @property {string} label Of the button that confirms.
 * @property {Content} options Controls; a change to one repeats the dry run.
 * @property {(isDryRun: boolean) => Promise<ImportReport>} send With the options as they are now.
 * @property {Book} destination It is shown afterwards.
 */

/** @param {DryRunPlan} plan */
export function confirmAfterDryRun({ title, label, options, send, destination }) {
    const result = h("div", { class: "stack", "aria-live": "polite" });
    /** @type {Promise<ImportReport>} */
    let latest;
    let isForeseen = false;

    async function rehearse() {
        const current = (latest = send(true));
        isForeseen = false;
        fill(result, loading("Working out what would change…"));
        const [answer] = await Promise.allSettled([current]);
        if (current !== latest) return;
        isForeseen = answer.status === "fulfilled";
        if (answer.status === "fulfilled") fill(result, forecast(answer.value));
        else fill(result, notice("bad", h("p", {}, explain(answer.reason))));
    }

    async function run() {
        if (!isForeseen) throw new Error("Nothing is done before you have seen what would change");
        toast(outcome(await send(false)));
        publish(REFRESH);
    }

    openDialog({
        title,
        body: [
            h("p", "quiet", "Nothing has been changed yet. This is what would happen:"),
            result,
            h("div", { class: "stack tight", onchange: rehearse }, options),
        ],
        submit: { label, run, after: () => (location.hash = bookAddress(destination.id)) },
    });
    rehearse();
}
