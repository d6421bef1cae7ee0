// Who is logged in. The login itself is a cookie that scripts cannot see.
import { ApiError, get, request } from "./client.js";

/** @import { Session } from "./types.js" */

/** Set while this browser may have a login, which spares a first visit a request that is bound to fail. */
const HINT = `simbook.has-login:${location.pathname}`;

/** @type {Session} */
export let session = { user: "", admin: false, version: "" };

/** Whether an earlier login still holds. */
export async function resumeSession() {
    if (!localStorage.getItem(HINT)) return false;
    try {
        session = await get("/session");
        return true;
    } catch (error) {
        if (!(error instanceof ApiError && error.status === 401)) throw error;
        localStorage.removeItem(HINT);
        return false;
    }
}

/**
 * @param {string} user
 * @param {string} password
 */
export async function logIn(user, password) {
    session = await request("POST", "/session", { user, password });
    localStorage.setItem(HINT, "yes");
}

export async function logOut() {
    await request("DELETE", "/session");
    localStorage.removeItem(HINT);
}
