// Connects phones and programs to a book. Each gets a password of its own, which can be taken away again.
import { change, list, path } from "../api/client.js";
import { session } from "../api/session.js";
import { button, notice } from "../ui/controls.js";
import { showCredentials } from "../ui/credentials.js";
import { confirmDanger, openDialog } from "../ui/dialog.js";
import { bdi, h } from "../ui/dom.js";
import { checkbox, field, input, option } from "../ui/fields.js";
import { dotted, folded, panel, rows } from "../ui/layout.js";
import { region } from "../ui/region.js";
import { lastUse } from "../ui/words.js";

/** @import { Book } from "../api/types.js" */
/** @import { Content } from "../ui/dom.js" */

/**
 * @typedef {object} Login
 * @property {number} id
 * @property {string} name
 * @property {string} url
 * @property {string} username
 * @property {string} password
 * @property {string | null} last_used
 * @property {string | null} [book] Of CardDAV: null for all the user's books.
 * @property {string} [store] Of SyncML.
 */

const CARDDAV_PATHS = {
    "iPhone, iPad": "Settings › Contacts › Accounts › Add Account › Other › Add CardDAV Account.",
    Android: "Install DAVx⁵, add an account, and choose “Login with URL and user name”.",
    Mac: "Contacts › Add Account › Other Contacts Account › CardDAV.",
    Thunderbird: "Address Book › New Address Book › Add CardDAV Address Book.",
};

/**
 * @param {string} example
 * @param {Content} options
 * @param {(name: string) => Promise<Login>} create
 * @param {(login: Login) => void} show
 */
function askForLogin(example, options, create, show) {
    const name = input({ name: "name", required: true });
    openDialog({
        title: "Connect a device",
        body: [
            field("Name of the device", name, `Such as “${example}”. History shows its changes under it.`),
            options,
        ],
        submit: { label: "Make a password", run: () => create(name.value), after: show },
    });
}

/** @param {Book} book */
function connectCardDav(book) {
    const isLimited = checkbox(true);
    askForLogin(
        "Ann’s iPhone",
        option("Show it only this book", isLimited),
        (name) =>
            change("POST", "/device-passwords", { name, book: isLimited.checked ? book.id : undefined }),
        (login) =>
            showCredentials(
                ["Settings for ", bdi(login.name)],
                "On the device, add a CardDAV account with these settings.",
                "password",
                { Server: login.url, "User name": login.username, Password: login.password },
            ),
    );
}

/** @param {Book} book */
function connectSyncMl(book) {
    askForLogin(
        "Ann’s Nokia",
        null,
        (name) => change("POST", path`/books/${book.id}/devices`, { name }),
        (login) =>
            showCredentials(
                ["Settings for ", bdi(login.name)],
                "On the phone, look for “Sync” or “Server sync”, and make a profile with these settings.",
                "password",
                {
                    "Host address": login.url,
                    "Contacts database": login.store ?? "",
                    "User name": login.username,
                    Password: login.password,
                },
            ),
    );
}

/**
 * @param {AbortSignal} signal
 * @param {string} target
 * @param {Book} book
 */
function loginsRegion(signal, target, book) {
    /** @param {Login} login */
    function disconnect(login) {
        confirmDanger(
            ["Disconnect ", bdi(login.name), "?"],
            "Its password stops working. No contact is deleted.",
            "Disconnect",
            () => change("DELETE", `${target}/${login.id}`),
        );
    }
    return region(signal, {
        /** @returns {Promise<Login[]>} */
        load: async () => (await list(target)).items.filter((login) => (login.book ?? book.id) === book.id),
        draw: (logins) =>
            logins.length
                ? rows(
                      logins.map((login) => ({
                          icon: "phone",
                          title: bdi(login.name),
                          detail: dotted(
                              lastUse(login.last_used),
                              login.book === null && "Sees all your books",
                          ),
                          actions: button("Disconnect", () => disconnect(login), { subject: login.name }),
                      })),
                  )
                : h("p", "hint", "None is connected yet."),
    });
}

/**
 * @param {AbortSignal} signal
 * @param {Book} book
 */
export function connectTab(signal, book) {
    const isOwn = book.owner === session.user;
    const steps = Object.entries(CARDDAV_PATHS).map(([device, way]) =>
        h("p", {}, h("b", {}, `${device}: `), way),
    );
    return [
        panel(
            {
                title: "Smartphones and computers",
                about: "They show this book beside their own contacts, and changes go both ways (CardDAV).",
                actions:
                    isOwn &&
                    button("Connect a device", () => connectCardDav(book), { kind: "primary", icon: "add" }),
            },
            isOwn
                ? [
                      loginsRegion(signal, "/device-passwords", book),
                      folded("Where do I enter the settings?", steps),
                  ]
                : notice("plain", h("p", {}, "The book’s owner does this, after logging in.")),
        ),
        panel(
            {
                title: "Older phones",
                about: "Many phones with a keypad can sync over the internet (SyncML).",
                actions: button("Connect a phone", () => connectSyncMl(book), { icon: "add" }),
            },
            loginsRegion(signal, path`/books/${book.id}/devices`, book),
        ),
    ];
}
