// The audit log: who changed what.
import { withQuery } from "../api/client.js";
import { fill, h } from "../ui/dom.js";
import { field, input } from "../ui/fields.js";
import { blank, panel, table } from "../ui/layout.js";
import { listRegion } from "../ui/region.js";
import { moment } from "../ui/words.js";

/** @typedef {{time: string, who: string, action: string, subject: string, detail: string | null}} Entry */

/** @param {Entry[]} entries */
function draw(entries) {
    return table(
        "Audit log",
        ["When", "Who", "Action", "Subject", "Detail"],
        entries.map(({ time, who, action, subject, detail }) => [moment(time), who, action, subject, detail]),
    );
}

/** @param {AbortSignal} signal */
export function auditPanel(signal) {
    const who = input({ placeholder: "Anyone" });
    const action = input({ placeholder: "Such as card.forget" });
    const subject = input({ placeholder: "A serial number or user" });
    const results = h("div");
    let search = new AbortController();

    function show() {
        search.abort();
        search = new AbortController();
        const query = { who: who.value.trim(), action: action.value.trim(), subject: subject.value.trim() };
        const empty = blank(
            "search",
            "No entry matches",
            "Each filter must match exactly. Clear one to see more.",
        );
        fill(results, listRegion(search.signal, withQuery("/audit", query), { draw, empty }));
    }

    signal.addEventListener("abort", () => search.abort());
    show();
    return panel(
        { title: "Audit log", about: "Who changed what, the latest first. Press Enter to apply a filter." },
        h("div", { class: "columns narrow", onchange: show }, [
            field("Who", who),
            field("Action", action),
            field("Subject", subject),
        ]),
        results,
    );
}
