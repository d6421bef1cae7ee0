// Webhooks: addresses that are told of events.
import { change, list, path } from "../api/client.js";
import { EVENT_TYPES } from "../api/events.js";
import { badge, button } from "../ui/controls.js";
import { showCredentials } from "../ui/credentials.js";
import { confirmDanger, openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { checkbox, field, fieldset, input, option } from "../ui/fields.js";
import { blank, dotted, panel, rows } from "../ui/layout.js";
import { region } from "../ui/region.js";
import { counted, moment, sentence } from "../ui/words.js";

/** @import { Row } from "../ui/layout.js" */

/**
 * @typedef {object} Webhook
 * @property {number} id
 * @property {string} url
 * @property {string[]} types None means all.
 * @property {boolean} paused
 * @property {string | null} secret
 * @property {number} waiting
 * @property {number} dropped
 * @property {number} failures
 * @property {string | null} last_error
 * @property {string | null} next_attempt
 */

/** No event tells of a delivery. */
const PAUSE_MS = 3000;

/** @param {Webhook} webhook */
function showSecret({ secret }) {
    if (!secret) return;
    showCredentials(
        "The webhook’s secret",
        "With it, the receiver checks each event’s signature, as Standard Webhooks describes.",
        "secret",
        { Secret: secret },
    );
}

/** @param {Webhook} [webhook] */
function editWebhook(webhook) {
    const url = input({ name: "url", type: "url", required: true, value: webhook?.url, dir: "ltr" });
    const kinds = Object.entries(EVENT_TYPES).map(([type, words]) => ({
        type,
        words,
        box: checkbox(!webhook?.types.length || webhook.types.includes(type)),
    }));
    function run() {
        const types = kinds.filter(({ box }) => box.checked).map(({ type }) => type);
        if (!types.length) throw new Error("Choose at least one kind of event");
        const body = { url: url.value, types: types.length < kinds.length ? types : [] };
        return webhook
            ? change("PATCH", path`/webhooks/${webhook.id}`, body)
            : change("POST", "/webhooks", body);
    }
    openDialog({
        title: webhook ? "Edit webhook" : "Add a webhook",
        body: [
            field("Address", url),
            fieldset("Send it an event when", [kinds.map(({ words, box }) => option(words, box))]),
        ],
        submit: { label: "Save", run, after: showSecret },
    });
}

/** @param {Webhook} webhook */
function health({ paused, failures }) {
    if (paused) return badge("plain", "Paused");
    return failures ? badge("bad", "Failing", "alert") : badge("good", "Active");
}

/**
 * @param {Webhook} webhook
 * @returns {Row}
 */
function webhookRow(webhook) {
    const { url: subject, paused, failures } = webhook;
    const target = path`/webhooks/${webhook.id}`;
    const remove = () =>
        confirmDanger("Remove this webhook?", "Events that wait for it are dropped.", "Remove", () =>
            change("DELETE", target),
        );
    return {
        icon: "outgoing",
        title: [h("span", {}, subject), health(webhook)],
        detail: dotted(
            webhook.types.join(", ") || "All events",
            `${counted(webhook.waiting, "event")} waiting`,
            webhook.dropped > 0 && `${webhook.dropped} given up`,
        ),
        more:
            failures > 0 &&
            h("p", "hint", [
                sentence(webhook.last_error ?? "It failed"),
                webhook.next_attempt && ` Next try: ${moment(webhook.next_attempt)}.`,
            ]),
        actions: [
            failures > 0 && !paused && button("Try now", () => change("PATCH", target, {}), { subject }),
            button(paused ? "Resume" : "Pause", () => change("PATCH", target, { paused: !paused }), {
                subject,
            }),
            button("Edit", () => editWebhook(webhook), { subject }),
            button("Remove", remove, { subject }),
        ],
    };
}

/** @param {AbortSignal} signal */
export function webhooksPanel(signal) {
    return panel(
        {
            title: "Webhooks",
            about: "Tell another system when cards come and go, or contacts change.",
            actions: button("Add a webhook", () => editWebhook(), { kind: "primary", icon: "add" }),
        },
        region(signal, {
            load: () => list("/webhooks"),
            pause: () => PAUSE_MS,
            draw: ({ items }) =>
                items.length
                    ? rows(items.map(webhookRow))
                    : blank(
                          "outgoing",
                          "No webhooks yet",
                          "Add the address of a system that should hear of events.",
                      ),
        }),
    );
}
