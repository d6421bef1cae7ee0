// Numbers, times and errors as people read them.

const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/**
 * "1 contact", "5,000 contacts".
 * @param {number} count
 * @param {string} one
 */
export function counted(count, one, many = `${one}s`) {
    return `${count.toLocaleString()} ${count === 1 ? one : many}`;
}

/** @param {string} time In ISO 8601. */
export function moment(time) {
    const date = new Date(time);
    return Number.isNaN(date.getTime()) ? time : MOMENT.format(date);
}

/** @param {number} seconds */
export function duration(seconds) {
    /** @type {[number, string][]} */
    const parts = [
        [Math.floor(seconds / 3600), "h"],
        [Math.floor(seconds / 60) % 60, "min"],
        [seconds % 60, "s"],
    ];
    return parts.flatMap(([count, unit]) => (count ? `${count} ${unit}` : [])).join(" ") || "0 s";
}

/** @param {string | null} time */
export function lastUse(time) {
    return time ? `Last used ${moment(time)}` : "Never used";
}

/**
 * The server's messages have neither a capital nor a full stop.
 * @param {string} text
 */
export function sentence(text) {
    return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? "" : ".");
}

/** @param {unknown} error */
export function explain(error) {
    return sentence(error instanceof Error ? error.message : String(error));
}
