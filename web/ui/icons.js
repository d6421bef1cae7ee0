// Line icons on a grid of 24.
import { svg } from "./dom.js";

const RING = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z";

const OUTLINES = {
    add: "M12 5v14M5 12h14",
    alert: "M12 4 2.5 20h19zM12 10v4.5M12 17.4v.1",
    back: "m14 6-6 6 6 6",
    book: "M7 3h12v18H7a2 2 0 0 1-2-2V5a2 2 0 0 1 2-2zM5 19a2 2 0 0 1 2-2h12M9 8h6",
    card: "M7 3h7l5 5v11a2 2 0 0 1-2 2H7a2 2 0 0 1-2-2V5a2 2 0 0 1 2-2zM9 12h6v5H9z",
    check: "m5 12.5 4.5 4.5L19 7.5",
    clock: `${RING}M12 7.5V12l3 2`,
    close: "M6 6l12 12M18 6 6 18",
    copy: "M9 9h11v11H9zM5 15H4V4h11v1",
    cut:
        "M6 4a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5zm0 11a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5z" +
        "M8 8l12 10M8 16 20 6",
    download: "M12 4v11m-4.5-4.5L12 15l4.5-4.5M5 20h14",
    edit: "M4 20h4L19.5 8.5l-4-4L4 16zM13.5 6.5l4 4",
    incoming: "M18 6 6 18M6 9v9h9",
    info: `${RING}M12 11v5.5M12 7.6v.1`,
    key: "M8 11a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM11.3 12.2 20 3.5m-3.5 3.5 3 3",
    lock: "M5 11h14v9H5zM8 11V8a4 4 0 0 1 8 0v3",
    message: "M4 5h16v11H10l-4 4v-4H4z",
    outgoing: "M6 18 18 6M9 6h9v9",
    person: "M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM4.5 20c1-3.5 4-5 7.5-5s6.5 1.5 7.5 5",
    phone: "M9 2.5h6a2 2 0 0 1 2 2v15a2 2 0 0 1-2 2H9a2 2 0 0 1-2-2v-15a2 2 0 0 1 2-2zM11 18h2",
    reader: "M3 13h18v7H3zM8 13V4h5.5L16 6.5V13M7 16.5h.1",
    safe: `${RING}M8 12.3l2.8 2.8L16 9.5`,
    search: "M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM15.5 15.5 20 20",
    star: "m12 3.5 2.6 5.5 5.9.8-4.3 4.1 1.1 5.9L12 17l-5.3 2.8 1.1-5.9L3.5 9.8 9.4 9z",
    sync: "M20 11A8 8 0 0 0 5.5 7.5M4 13a8 8 0 0 0 14.5 3.5M5 3.5V8h4.5M19 20.5V16h-4.5",
    trash: "M4 7h16M9 7V4h6v3M6.5 7l1 13h9l1-13",
    undo: "M9 5 4 10l5 5M4 10h10a5 5 0 0 1 0 10h-2",
    upload: "M12 15V4M7.5 8.5 12 4l4.5 4.5M5 20h14",
};

/** @typedef {keyof typeof OUTLINES} IconName */

/**
 * A decoration: screen readers pass it over.
 * @param {IconName} name
 */
export function icon(name) {
    const outline = svg("path", { d: OUTLINES[name] });
    return svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, outline);
}
