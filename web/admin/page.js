// Administration: a heading and its tabs.
import { session } from "../api/session.js";
import { heading, tabs } from "../ui/layout.js";
import { auditPanel } from "./audit.js";
import { directoriesPanel } from "./directories.js";
import { tokensPanel } from "./tokens.js";
import { usersPanel } from "./users.js";
import { webhooksPanel } from "./webhooks.js";

/** @import { Page } from "../router.js" */

/** @type {Record<string, {label: string, show: (signal: AbortSignal) => HTMLElement}>} */
const TABS = {
    "": { label: "Users", show: usersPanel },
    tokens: { label: "Tokens", show: tokensPanel },
    directories: { label: "Directories", show: directoriesPanel },
    webhooks: { label: "Webhooks", show: webhooksPanel },
    audit: { label: "Audit log", show: auditPanel },
};

/** @type {Page} */
export function adminPage(signal, tab = "") {
    if (!session.admin || !Object.hasOwn(TABS, tab)) return null;
    return {
        title: TABS[tab].label,
        content: [
            heading("Administration"),
            tabs("Administration", "#/admin", TABS, tab),
            TABS[tab].show(signal),
        ],
    };
}
