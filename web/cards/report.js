// The inspect report: plain facts and a map of the slots first, and the files for those who ask.
import { get, path, withQuery } from "../api/client.js";
import { badge, button, downloadButton, notice } from "../ui/controls.js";
import { bdi, h } from "../ui/dom.js";
import { facts, folded, panel, table } from "../ui/layout.js";
import { counted, sentence } from "../ui/words.js";
import { cardRegion } from "./from-card.js";
import { BOOK_KINDS, spacedSerial } from "./names.js";

/** @import { BookKind, PinState } from "../api/types.js" */

/**
 * @typedef {Record<string, string | number | null>} Entry A line of a table.
 *
 * @typedef {object} InspectedBook
 * @property {BookKind} kind
 * @property {string} directory
 * @property {keyof typeof NEEDS} update_needs
 * @property {string | null} pbid
 * @property {number | null} psc
 * @property {number | null} cc
 * @property {number | null} puid
 * @property {string | null} slots
 * @property {Entry[]} files
 * @property {string[]} faults
 *
 * @typedef {{status: string, mcc: string | null, mnc: string | null, lac: number | null}} Place
 *
 * @typedef {object} Inspection
 * @property {"uicc" | "2g"} class
 * @property {string | null} provider
 * @property {string[]} notes
 * @property {PinState | null} pin
 * @property {PinState | null} pin2
 * @property {Entry[]} applications
 * @property {InspectedBook[]} books
 * @property {{operation_mode: string} | null} administrative_data
 * @property {string[]} sms_centres
 * @property {Entry[]} access_rules
 * @property {Entry[]} other_files
 * @property {{imsi: string | null, location: Place | null} | null} identity
 */

const NEEDS = {
    always: "Anyone can change it.",
    pin: "Changes need the PIN, if that is switched on.",
    pin2: "Changes need PIN2.",
    adm: "Only the operator can change it.",
    never: "It cannot be changed.",
    unknown: "",
};

/** @type {Record<string, string>} By their character in the report. */
const SLOT_KINDS = { "#": "used", h: "hidden", "?": "unreadable", ".": "free" };

const FILE_COLUMNS = {
    name: "File",
    set: "Set",
    fid: "Identifier",
    sfi: "SFI",
    link_type: "Link type",
    record_length: "Record length",
    records: "Records",
    used: "Used",
};
const RULE_COLUMNS = {
    directory: "Directory",
    record: "Record",
    read: "Read",
    update: "Update",
    deactivate: "Deactivate",
    activate: "Activate",
};

/**
 * @param {string} name
 * @param {Record<string, string>} columns Their titles, by member.
 * @param {Entry[]} entries
 */
function tableOf(name, columns, entries) {
    const records = entries.map((entry) => Object.keys(columns).map((member) => entry[member]));
    return entries.length > 0 && [h("p", "row-title", name), table(name, Object.values(columns), records)];
}

/** @param {string} slots */
function slotMap(slots) {
    const kinds = [...slots].map((mark) => SLOT_KINDS[mark]);
    const legend = Object.values(SLOT_KINDS).map((kind) => {
        const count = kinds.filter((other) => other === kind).length;
        return count > 0 && h("li", {}, h("span", `slot ${kind}`), `${count.toLocaleString()} ${kind}`);
    });
    const cells = kinds.map((kind, index) =>
        h("span", { class: `slot ${kind}`, title: `${index + 1}: ${kind}` }),
    );
    return [
        h(
            "div",
            { class: "slots", role: "img", "aria-label": `Map of ${counted(kinds.length, "place")}` },
            cells,
        ),
        h("ul", "legend", legend),
    ];
}

/** @param {InspectedBook} book */
function bookPanel(book) {
    const name = BOOK_KINDS[book.kind].name;
    const verdict = book.faults.length
        ? badge("warning", counted(book.faults.length, "fault"), "alert")
        : badge("good", "No faults", "check");
    return panel({ title: name, about: NEEDS[book.update_needs], actions: verdict }, [
        book.slots === null
            ? h("p", "quiet", "The card does not give this book out at present.")
            : slotMap(book.slots),
        book.faults.length > 0 &&
            notice("warning", [book.faults.map((fault) => h("p", {}, sentence(fault)))]),
        folded("Technical details", [
            facts([
                ["Directory", book.directory],
                ["Phonebook identifier (PBID)", book.pbid],
                ["Synchronisation counter (PSC)", book.psc?.toString()],
                ["Change counter (CC)", book.cc?.toString()],
                ["Last UID (PUID)", book.puid?.toString()],
            ]),
            tableOf("Files", FILE_COLUMNS, book.files),
        ]),
    ]);
}

/** @param {PinState | null} pin */
function pinWords(pin) {
    if (!pin) return null;
    const tries = pin.tries_left === null ? "" : `, ${counted(pin.tries_left, "try", "tries")} left`;
    return (pin.enabled ? "On" : "Off") + tries;
}

/** @param {Place | null | undefined} place */
function placeWords(place) {
    return (
        place && (place.mcc ? `Network ${place.mcc}-${place.mnc}, area ${place.lac}` : sentence(place.status))
    );
}

/**
 * @param {string} iccid
 * @param {Inspection} report
 */
function cardFacts(iccid, report) {
    return [
        facts([
            ["Serial number (ICCID)", spacedSerial(iccid)],
            ["Operator", report.provider && bdi(report.provider)],
            ["Kind", report.class === "2g" ? "SIM (2G)" : "USIM (3G and later)"],
            ["PIN", pinWords(report.pin)],
            ["PIN2", pinWords(report.pin2)],
            ["Subscriber number (IMSI)", report.identity && (report.identity.imsi ?? "Not on the card")],
            ["Last location", placeWords(report.identity?.location)],
        ]),
        report.notes.length > 0 && notice("plain", [report.notes.map((note) => h("p", {}, sentence(note)))]),
        folded("Technical details", [
            facts([
                ["Mode of operation", report.administrative_data?.operation_mode],
                ["Message centres", report.sms_centres.join(", ")],
            ]),
            tableOf("Applications", { label: "Application", kind: "Kind", aid: "AID" }, report.applications),
            tableOf("Access rules", RULE_COLUMNS, report.access_rules),
            tableOf("Other files", { name: "File", record: "Record", hex: "Content" }, report.other_files),
        ]),
    ];
}

/**
 * @param {AbortSignal} signal
 * @param {string} iccid
 */
export function reportTab(signal, iccid) {
    const target = path`/cards/${iccid}/inspect`;
    let identity = false;
    const read = () => get(withQuery(target, { identity }));
    return cardRegion(signal, iccid, read, (/** @type {Inspection} */ report, reload) => {
        const toggle = button(
            identity ? "Hide subscriber" : "Show subscriber",
            () => {
                identity = !identity;
                reload();
            },
            { icon: "person" },
        );
        toggle.dataset.key = "identity";
        const download = downloadButton("Full report", target, { fileName: `${iccid}-report.json` });
        return [
            panel({ title: "The card", actions: [toggle, download] }, cardFacts(iccid, report)),
            report.books.map(bookPanel),
        ];
    });
}
