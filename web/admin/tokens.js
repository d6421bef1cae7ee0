// Tokens, with which programs use the REST API.
import { change, list, path, urlOf } from "../api/client.js";
import { session } from "../api/session.js";
import { badge, button } from "../ui/controls.js";
import { showCredentials } from "../ui/credentials.js";
import { confirmDanger, openDialog } from "../ui/dialog.js";
import { bdi } from "../ui/dom.js";
import { field, input, select } from "../ui/fields.js";
import { blank, dotted, panel, rows } from "../ui/layout.js";
import { listRegion } from "../ui/region.js";
import { lastUse, moment } from "../ui/words.js";

/** @import { Row } from "../ui/layout.js" */

/**
 * @typedef {object} Token
 * @property {number} id
 * @property {string} name
 * @property {keyof typeof SCOPES} scope
 * @property {string} user
 * @property {string} token
 * @property {string | null} expires
 * @property {string | null} last_used
 */

const SCOPES = {
    read: { label: "Read only", isForAll: true },
    write: { label: "Read and write", isForAll: true },
    admin: { label: "Administer everything", isForAll: false },
    agent: { label: "Serve readers as an agent", isForAll: false },
};

/** @param {Token} token */
function showToken(token) {
    showCredentials(
        ["Token for ", bdi(token.name)],
        "The program sends it as “Authorization: Bearer …”.",
        "token",
        { API: urlOf(""), Token: token.token },
    );
}

async function makeToken() {
    const users = session.admin ? (await list("/users")).items : [];
    const name = input({ name: "name", required: true });
    const scopes = Object.entries(SCOPES).filter(([, { isForAll }]) => isForAll || session.admin);
    const scope = select(scopes.map(([key, { label }]) => [key, label]));
    const user = select(
        users.map((one) => [one.name, one.name]),
        session.user,
    );
    const lastDay = input({ name: "expires", type: "date" });
    const run = () =>
        change("POST", "/tokens", {
            name: name.value,
            scope: scope.value,
            user: user.value || undefined,
            expires: lastDay.value ? new Date(`${lastDay.value}T23:59:59`).toISOString() : undefined,
        });
    openDialog({
        title: "Make a token",
        body: [
            field("Name", name, "Of the program that will use it."),
            field("What it may do", scope),
            session.admin && field("On behalf of", user),
            field("Last day", lastDay, "Leave it empty for a token that does not expire."),
        ],
        submit: { label: "Make token", run, after: showToken },
    });
}

/**
 * @param {Token} token
 * @returns {Row}
 */
function tokenRow(token) {
    const revoke = () =>
        confirmDanger(
            ["Revoke ", bdi(token.name), "?"],
            "Whatever uses it is shut out at once.",
            "Revoke",
            () => change("DELETE", path`/tokens/${token.id}`),
        );
    return {
        icon: "key",
        title: [bdi(token.name), badge("plain", SCOPES[token.scope].label)],
        detail: dotted(
            bdi(token.user),
            lastUse(token.last_used),
            token.expires && `Valid until ${moment(token.expires)}`,
        ),
        actions: button("Revoke", revoke, { subject: token.name }),
    };
}

/** @param {AbortSignal} signal */
export function tokensPanel(signal) {
    return panel(
        {
            title: "Tokens",
            about: "A token lets a program use the REST API without a password.",
            actions: button("Make a token", makeToken, { kind: "primary", icon: "add" }),
        },
        listRegion(signal, "/tokens", {
            draw: (tokens) => rows(tokens.map(tokenRow)),
            empty: blank(
                "key",
                "No tokens yet",
                "Make one for each program, so that each can be revoked alone.",
            ),
        }),
    );
}
