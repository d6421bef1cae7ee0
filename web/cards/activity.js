// The calls and text messages that a phone has left on a card.
import { get, path } from "../api/client.js";
import { badge, downloadButton, notice } from "../ui/controls.js";
import { bdi, h } from "../ui/dom.js";
import { blank, dotted, panel, rows } from "../ui/layout.js";
import { counted, duration, moment, sentence } from "../ui/words.js";
import { cardRegion } from "./from-card.js";

/** @import { Row } from "../ui/layout.js" */

/**
 * @typedef {object} Call
 * @property {string | null} time
 * @property {keyof typeof CALL_KINDS} kind
 * @property {string} name
 * @property {string} number
 * @property {number | null} seconds
 *
 * @typedef {object} CallLog
 * @property {number | null} incoming_seconds
 * @property {number | null} outgoing_seconds
 * @property {Call[]} calls
 * @property {string[]} warnings
 *
 * @typedef {object} Message
 * @property {string | null} time
 * @property {"read" | "unread" | "sent" | "unsent"} status
 * @property {string | null} sender
 * @property {string | null} recipient
 * @property {string} text
 * @property {string | null} data
 * @property {boolean} complete
 *
 * @typedef {{capacity: number, used: number, messages: Message[], warnings: string[]}} Inbox
 */

const CALL_KINDS = /** @type {const} */ ({
    incoming: { word: "Received", icon: "incoming", tone: "good" },
    missed: { word: "Missed", icon: "incoming", tone: "bad" },
    outgoing: { word: "Made", icon: "outgoing", tone: "busy" },
    dialled: { word: "Dialled", icon: "outgoing", tone: "plain" },
});

/** @param {string[]} warnings */
function warningsNotice(warnings) {
    return warnings.length > 0 && notice("warning", [warnings.map((text) => h("p", {}, sentence(text)))]);
}

/**
 * @param {Call} call
 * @returns {Row}
 */
function callRow(call) {
    const { word, icon, tone } = CALL_KINDS[call.kind];
    return {
        icon,
        tone,
        title: bdi(call.name || call.number || "Number withheld"),
        detail: dotted(
            word,
            call.name && call.number,
            call.time && moment(call.time),
            call.seconds ? duration(call.seconds) : null,
        ),
    };
}

/**
 * @param {AbortSignal} signal
 * @param {string} iccid
 */
export function callsTab(signal, iccid) {
    const target = path`/cards/${iccid}/calls`;
    return cardRegion(
        signal,
        iccid,
        () => get(target),
        (/** @type {CallLog} */ log) =>
            panel(
                {
                    title: "Calls",
                    about: dotted(
                        log.incoming_seconds !== null && `${duration(log.incoming_seconds)} received in all`,
                        log.outgoing_seconds !== null && `${duration(log.outgoing_seconds)} made in all`,
                    ),
                    actions: log.calls.length > 0 && [
                        downloadButton("Spreadsheet", `${target}?format=csv`),
                        downloadButton("Calendar", `${target}.ics`),
                    ],
                },
                warningsNotice(log.warnings),
                log.calls.length
                    ? rows(log.calls.map(callRow))
                    : blank(
                          "phone",
                          "No calls are on this card",
                          "Most phones keep their call list in their own memory.",
                      ),
            ),
    );
}

/**
 * @param {Message} message
 * @returns {Row}
 */
function messageRow(message) {
    const party =
        message.sender === null ? ["To ", bdi(message.recipient ?? "")] : ["From ", bdi(message.sender)];
    return {
        icon: message.sender === null ? "outgoing" : "message",
        title: [
            h("span", {}, party),
            message.status === "unread" && badge("busy", "Unread"),
            message.status === "unsent" && badge("plain", "Not sent"),
            !message.complete && badge("warning", "Parts are missing"),
        ],
        detail: message.time && moment(message.time),
        more: h("p", { class: "message", dir: "auto" }, [
            message.data === null ? message.text : "This message holds data for the phone, and no text.",
        ]),
    };
}

/**
 * @param {AbortSignal} signal
 * @param {string} iccid
 */
export function messagesTab(signal, iccid) {
    const target = path`/cards/${iccid}/messages`;
    return cardRegion(
        signal,
        iccid,
        () => get(target),
        (/** @type {Inbox} */ inbox) =>
            panel(
                {
                    title: "Text messages",
                    about: inbox.capacity > 0 && `${inbox.used} of ${counted(inbox.capacity, "place")} used`,
                    actions:
                        inbox.messages.length > 0 && downloadButton("Spreadsheet", `${target}?format=csv`),
                },
                warningsNotice(inbox.warnings),
                inbox.messages.length
                    ? rows(inbox.messages.map(messageRow))
                    : blank(
                          "message",
                          "No messages are on this card",
                          "Most phones keep them in their own memory.",
                      ),
            ),
    );
}
