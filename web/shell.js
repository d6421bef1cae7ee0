// What surrounds every page while someone is logged in.
import { accountPage } from "./account/account.js";
import { brand } from "./account/login.js";
import { adminPage } from "./admin/page.js";
import { streamEvents } from "./api/events.js";
import { session } from "./api/session.js";
import { bookPage } from "./book/page.js";
import { homePage } from "./cards/home.js";
import { cardPage } from "./cards/page.js";
import { route } from "./router.js";
import { button, notice } from "./ui/controls.js";
import { bdi, fill, h } from "./ui/dom.js";
import { icon } from "./ui/icons.js";

const PAGES = { "": homePage, cards: cardPage, books: bookPage, admin: adminPage, account: accountPage };

/** @param {AbortSignal} signal */
function navigation(signal) {
    const cards = h("a", { href: "#/" }, "Cards");
    const admin = h("a", { href: "#/admin" }, "Administration");
    const account = h(
        "a",
        { href: "#/account", class: "account", "aria-label": `Account: ${session.user}` },
        icon("person"),
        bdi(session.user),
    );

    function markCurrent() {
        const current = [admin, account].find((link) => location.hash.startsWith(link.hash)) ?? cards;
        for (const link of [cards, admin, account]) link.setAttribute("aria-current", `${link === current}`);
    }

    window.addEventListener("hashchange", markCurrent, { signal });
    markCurrent();
    return h("nav", { "aria-label": "Main" }, cards, session.admin && admin, account);
}

/** @param {AbortSignal} signal */
function connectionWarning(signal) {
    const element = h("div", { class: "connection", role: "alert" });
    const warning = notice("warning", [
        h("p", {}, "The server does not answer, so what you see may be out of date. The page keeps trying."),
    ]);
    streamEvents(signal, (isConnected) => {
        if (isConnected === warning.isConnected) fill(element, !isConnected && warning);
    });
    return element;
}

/** @param {AbortSignal} signal Aborts when the login ends. */
export function shell(signal) {
    const main = h("main", "stack");
    const skip = button("Skip to the content", () => main.querySelector("h1")?.focus());
    skip.classList.add("skip");
    route(signal, main, PAGES);
    return [
        h("header", "top", h("div", {}, skip, h("a", { href: "#/" }, brand()), navigation(signal))),
        connectionWarning(signal),
        main,
    ];
}
