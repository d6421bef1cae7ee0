// One's own account: the password, tokens, and logging out.
import { tokensPanel } from "../admin/tokens.js";
import { passwordField } from "../admin/users.js";
import { login, path, request } from "../api/client.js";
import { logOut, session } from "../api/session.js";
import { button } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { bdi, h } from "../ui/dom.js";
import { field, input } from "../ui/fields.js";
import { heading, panel } from "../ui/layout.js";

/** @import { Page } from "../router.js" */

function changePassword() {
    const current = input({
        name: "current_password",
        type: "password",
        autocomplete: "current-password",
        required: true,
    });
    const { element, password } = passwordField("New password");
    openDialog({
        title: "Change your password",
        body: [
            field("Current password", current),
            element,
            h("p", "hint", "Every browser is then logged out. Devices with their own password go on."),
        ],
        submit: {
            label: "Change password",
            run: () =>
                request("PATCH", path`/users/${session.user}`, {
                    current_password: current.value,
                    password: password.value,
                }),
            after: () => login.dispatchEvent(new Event("expired")),
        },
    });
}

/** Loading the page afresh leaves nothing of this user in the browser's memory. */
async function leave() {
    await logOut();
    location.replace(location.pathname);
}

/** @type {Page} */
export function accountPage(signal) {
    const role = session.admin ? "Administrator: you see everyone’s cards." : "You see your own cards.";
    return {
        title: "Your account",
        content: [
            heading("Your account"),
            panel({
                title: bdi(session.user),
                about: role,
                actions: [
                    button("Change password", changePassword, { icon: "key" }),
                    button("Log out", leave),
                ],
            }),
            !session.admin && tokensPanel(signal),
            h("p", "hint", `simbook ${session.version}`),
        ],
    };
}
