// The login form.
import { logIn } from "../api/session.js";
import { notice } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { field, form, input } from "../ui/fields.js";
import { folded, heading } from "../ui/layout.js";

export function brand() {
    return h("span", "brand", [
        h("img", { src: new URL("../logo.svg", import.meta.url).href, alt: "" }),
        "simbook",
    ]);
}

function help() {
    return folded("No password?", [
        h("p", "hint", [
            "When the server first starts, it prints a password for the user ",
            h("code", {}, "admin"),
            ". An administrator can give you a new one, here or on the server with ",
            h("code", {}, "simbook user"),
            ".",
        ]),
    ]);
}

/**
 * @param {() => void} enter Is called once the login holds.
 * @param {string} [reason] Why the form is shown again.
 */
export function loginView(enter, reason) {
    const user = input({
        required: true,
        autocomplete: "username",
        autocapitalize: "none",
        spellcheck: "false",
    });
    const password = input({ type: "password", required: true, autocomplete: "current-password" });
    const submit = h("button", { type: "submit", class: "button primary" }, "Log in");
    return h("main", "login stack", [
        heading(brand()),
        h("p", "quiet", "The contacts on your SIM card, safe and on every device."),
        h("div", "panel", [
            reason && notice("plain", h("p", {}, reason)),
            form([field("User name", user), field("Password", password)], submit, () =>
                logIn(user.value.trim(), password.value).then(enter),
            ),
            help(),
        ]),
    ]);
}
