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
/** @import { Row } from "../ui/layout.js" */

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
 */
function askForLogin(example, options, create) {
    const name = input({ name: "name", required: true });
    openDialog({
        title: "Connect a device",
        body: [
            field("Name of the device", name, `Such as “${example}”. History shows its changes under it.`),
            options,
        ],
        submit: { label: "Make a password", run: () => create(name.value), after: showSettings },
    });
}

/** @param {Login} login */
function showSettings({ name, url, store, username, password }) {
    const instructions = store
        ? "On the phone, look for “Sync” or “Server sync”, and make a profile with these settings."
        : "On the device, add a CardDAV account with these settings.";
    showCredentials(["Settings for ", bdi(name)], instructions, "password", {
        ...(store ? { "Host address": url, "Contacts database": store } : { Server: url }),
        "User name": username,
        Password: password,
    });
}

/** @param {Book} book */
function connectCardDav(book) {
    const isLimited = checkbox(true);
    askForLogin("Ann’s iPhone", option("Show it only this book", isLimited), (name) =>
        change("POST", "/device-passwords", { name, book: isLimited.checked ? book.id : undefined }),
    );
}

/** @param {Book} book */
function connectSyncMl(book) {
    askForLogin("Ann’s Nokia", null, (name) => change("POST", path`/books/${book.id}/devices`, { name }));
}

/**
 * @param {string} target The list that it is in.
 * @param {Login} login
 * @returns {Row}
 */
function loginRow(target, login) {
    const revoke = () => change("DELETE", `${target}/${login.id}`);
    const consequence = "Its password stops working. No contact is deleted.";
    const ask = () => confirmDanger(["Disconnect ", bdi(login.name), "?"], consequence, "Disconnect", revoke);
    return {
        icon: "phone",
        title: bdi(login.name),
        detail: dotted(lastUse(login.last_used), login.book === null && "Sees all your books"),
        actions: button("Disconnect", ask, { subject: login.name }),
    };
}

/**
 * @param {AbortSignal} signal
 * @param {string} target
 * @param {Book} book
 */
function loginsRegion(signal, target, book) {
    const none = h("p", "hint", "None is connected yet.");
    return region(signal, {
        /** @returns {Promise<Login[]>} */
        load: async () => (await list(target)).items.filter((login) => (login.book ?? book.id) === book.id),
        draw: (logins) => (logins.length ? rows(logins.map((login) => loginRow(target, login))) : none),
    });
}

/**
 * @param {AbortSignal} signal
 * @param {Book} book
 */
function cardDavPanel(signal, book) {
    const title = "Smartphones and computers";
    const about = "They show this book beside their own contacts, and changes go both ways (CardDAV).";
    if (book.owner !== session.user) {
        const advice = h("p", {}, "The book’s owner connects these, after logging in.");
        return panel({ title, about }, notice("plain", advice));
    }
    const actions = button("Connect a device", () => connectCardDav(book), { kind: "primary", icon: "add" });
    const ways = Object.entries(CARDDAV_PATHS).map(([name, way]) => h("p", {}, h("b", {}, `${name}: `), way));
    return panel({ title, about, actions }, [
        loginsRegion(signal, "/device-passwords", book),
        folded("Where do I enter the settings?", ways),
    ]);
}

/**
 * @param {AbortSignal} signal
 * @param {Book} book
 */
export function connectTab(signal, book) {
    const syncMl = {
        title: "Older phones",
        about: "Many phones with a keypad can sync over the internet (SyncML).",
        actions: button("Connect a phone", () => connectSyncMl(book), { icon: "add" }),
    };
    return [
        cardDavPanel(signal, book),
        panel(syncMl, loginsRegion(signal, path`/books/${book.id}/devices`, book)),
    ];
}
