// Starts the page, and changes between the login form and the rest.
import { loginView } from "./account/login.js";
import { login } from "./api/client.js";
import { resumeSession } from "./api/session.js";
import { shell } from "./shell.js";
import { closeDialogs } from "./ui/dialog.js";
import { fill, h } from "./ui/dom.js";
import { failure } from "./ui/region.js";

const app = /** @type {HTMLElement} */ (document.getElementById("app"));

/** @param {string} [reason] */
function showLogin(reason) {
    document.title = "Log in – simbook";
    fill(app, loginView(showShell, reason));
    app.querySelector("input")?.focus();
}

function showShell() {
    const stay = new AbortController();
    login.addEventListener(
        "expired",
        () => {
            stay.abort();
            closeDialogs();
            showLogin("Your login has ended. Log in again to go on.");
        },
        { signal: stay.signal },
    );
    fill(app, shell(stay.signal));
}

async function start() {
    try {
        if (await resumeSession()) showShell();
        else showLogin();
    } catch (error) {
        fill(app, h("main", {}, failure(error, start)));
    }
}

start();
