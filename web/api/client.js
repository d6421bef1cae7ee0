// Requests to the REST API.
import { publish, REFRESH } from "./changes.js";

/** @import { Page, Problem } from "./types.js" */

const LARGEST_PAGE = 1000;

/** Is sent "expired" when the server no longer knows the login. */
export const login = new EventTarget();

/** A refusal by the server; or with status 0, no answer at all. */
export class ApiError extends Error {
    /**
     * @param {number} status
     * @param {Problem} problem
     */
    constructor(status, problem) {
        super(problem.detail);
        this.status = status;
        this.problem = problem;
    }
}

/**
 * A tag for templates: path`/books/${id}` escapes each value.
 * @param {TemplateStringsArray} parts
 * @param {...(string | number | boolean)} values
 */
export function path(parts, ...values) {
    return String.raw(parts, ...values.map(encodeURIComponent));
}

/**
 * @param {string} target
 * @param {Record<string, string | number | boolean | null | undefined>} query Empty values are left out.
 */
export function withQuery(target, query) {
    const pairs = Object.entries(query).flatMap(([name, value]) => (value ? [path`${name}=${value}`] : []));
    return pairs.length ? target + (target.includes("?") ? "&" : "?") + pairs.join("&") : target;
}

/**
 * It is relative to the page, so that it holds under a path prefix.
 * @param {string} target
 */
export function urlOf(target) {
    return new URL(`api/v1${target}`, document.baseURI).href;
}

/** @param {Response} response */
async function refusal(response) {
    const detail = `The server answered with error ${response.status}. Try again in a moment.`;
    const isProblem = response.headers.get("Content-Type")?.includes("problem+json");
    return new ApiError(response.status, isProblem ? await response.json() : { detail });
}

/**
 * @param {string} method
 * @param {string} target
 * @param {object} [body] A file is sent as it is, and all else as JSON.
 * @param {string} [etag] The request is refused if the target no longer has it.
 * @returns {Promise<any>}
 */
export async function request(method, target, body, etag) {
    const isFile = body instanceof Blob;
    const response = await fetch(urlOf(target), {
        method,
        body: isFile ? body : JSON.stringify(body),
        headers: {
            "X-Requested-With": "simbook", // or a 401 would bring up the browser's own login dialog
            ...(body && { "Content-Type": isFile ? "application/octet-stream" : "application/json" }),
            ...(etag && { "If-Match": etag }),
        },
    }).catch(() => {
        throw new ApiError(0, { detail: "The server does not answer. Check that it runs, and try again." });
    });
    if (response.status === 401) login.dispatchEvent(new Event("expired"));
    if (!response.ok) throw await refusal(response);
    return response.status === 204 ? null : response.json();
}

/** @param {string} target */
export function get(target) {
    return request("GET", target);
}

/**
 * A request after which all that is on show is loaded again.
 * @type {typeof request}
 */
export async function change(method, target, body, etag) {
    const answer = await request(method, target, body, etag);
    publish(REFRESH);
    return answer;
}

/**
 * The first `most` items of a list, over as many pages as that takes.
 * @param {string} target
 * @returns {Promise<Page<any>>}
 */
export async function list(target, most = Infinity) {
    const items = [];
    /** @type {string | null} */
    let next = null;
    do {
        const limit = Math.min(most - items.length, LARGEST_PAGE);
        /** @type {Page<unknown>} */
        const page = await get(withQuery(target, { limit, cursor: next }));
        items.push(...page.items);
        next = page.next;
    } while (next && items.length < most);
    return { items, next };
}
