// The people who can log in.
import { change, path } from "../api/client.js";
import { session } from "../api/session.js";
import { badge, button, linkButton } from "../ui/controls.js";
import { confirmDanger, openDialog } from "../ui/dialog.js";
import { bdi } from "../ui/dom.js";
import { checkbox, field, input, option } from "../ui/fields.js";
import { panel, rows } from "../ui/layout.js";
import { listRegion } from "../ui/region.js";
import { moment } from "../ui/words.js";

/** @import { Row } from "../ui/layout.js" */

/** @typedef {{name: string, admin: boolean, disabled: boolean, created: string}} User */

const SHORTEST_PASSWORD = 8;

/**
 * @param {string} label
 * @param {boolean} required
 */
export function passwordField(label, required = true) {
    const password = input({
        name: "password",
        type: "password",
        autocomplete: "new-password",
        minlength: SHORTEST_PASSWORD,
        required,
    });
    const hint = required
        ? `At least ${SHORTEST_PASSWORD} characters.`
        : "Leave it empty to keep the old one.";
    return { element: field(label, password, hint), password };
}

/** @param {HTMLInputElement} box */
function adminOption(box) {
    return option("Administrator", box, "Sees everyone’s cards, and manages users.");
}

function addUser() {
    const name = input({ name: "name", required: true, autocapitalize: "none" });
    const { element, password } = passwordField("Password");
    const admin = checkbox();
    openDialog({
        title: "Add a user",
        body: [field("User name", name), element, adminOption(admin)],
        submit: {
            label: "Add",
            run: () =>
                change("POST", "/users", {
                    name: name.value,
                    password: password.value,
                    admin: admin.checked,
                }),
        },
    });
}

/** @param {User} user */
function editUser(user) {
    const { element, password } = passwordField("New password", false);
    const admin = checkbox(user.admin);
    const disabled = checkbox(user.disabled);
    openDialog({
        title: bdi(user.name),
        body: [
            element,
            adminOption(admin),
            option(
                "Disabled",
                disabled,
                "Neither the user nor their devices and tokens get in. Their cards stay.",
            ),
        ],
        submit: {
            label: "Save",
            run: () =>
                change("PATCH", path`/users/${user.name}`, {
                    password: password.value || undefined,
                    admin: admin.checked,
                    disabled: disabled.checked,
                }),
        },
    });
}

/** @param {User} user */
function removeUser(user) {
    confirmDanger(
        ["Remove ", bdi(user.name), "?"],
        "Their devices and tokens stop working. Give their cards to someone else first.",
        "Remove",
        () => change("DELETE", path`/users/${user.name}`),
    );
}

/**
 * @param {User} user
 * @returns {Row}
 */
function userRow(user) {
    const subject = user.name;
    return {
        icon: "person",
        title: [
            bdi(user.name),
            user.admin && badge("busy", "Administrator"),
            user.disabled && badge("bad", "Disabled"),
        ],
        detail: `Added ${moment(user.created)}`,
        actions:
            user.name === session.user
                ? linkButton("Your account", "#/account")
                : [
                      button("Edit", () => editUser(user), { subject }),
                      button("Remove", () => removeUser(user), { subject }),
                  ],
    };
}

/** @param {AbortSignal} signal */
export function usersPanel(signal) {
    return panel(
        {
            title: "Users",
            about: "Each sees their own cards. Give a card its owner in the card’s details.",
            actions: button("Add a user", addUser, { kind: "primary", icon: "add" }),
        },
        listRegion(signal, "/users", { draw: (users) => rows(users.map(userRow)), empty: null }),
    );
}
