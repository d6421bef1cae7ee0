// How full a card is, in a picture and in words.
import { svg } from "../ui/dom.js";
import { counted } from "../ui/words.js";

/** @import { Book } from "../api/types.js" */

const COLUMNS = 8;
const ROWS = 5;
const CELLS = COLUMNS * ROWS;
const GRID = { left: 51, top: 24, step: 8, size: 6.2 };

/** @param {Book | undefined} book */
export function fullness(book) {
    if (!book?.seen) return "Not read yet";
    const used = `${book.used.toLocaleString()} of ${counted(book.capacity, "place")} used`;
    return book.overflow ? `${used}, no room for ${book.overflow.toLocaleString()} more` : used;
}

/**
 * Only an empty book has none, and only a full one has all.
 * @param {Book | undefined} book
 */
function cellsTaken(book) {
    if (!book?.used) return 0;
    if (book.used >= book.capacity) return CELLS;
    return Math.min(Math.ceil((CELLS * book.used) / book.capacity), CELLS - 1);
}

/**
 * A SIM, with a grid that fills as the book does. It illustrates fullness(), which stands beside it.
 * @param {Book | undefined} book
 */
export function simPicture(book) {
    const taken = cellsTaken(book);
    const cells = Array.from({ length: CELLS }, (_, index) =>
        svg("rect", {
            class: index < taken ? "taken" : "free",
            x: GRID.left + GRID.step * Math.floor(index / ROWS),
            y: GRID.top + GRID.step * (ROWS - 1 - (index % ROWS)),
            width: GRID.size,
            height: GRID.size,
            rx: 1.5,
        }),
    );
    return svg(
        "svg",
        { class: taken === CELLS ? "sim full" : "sim", viewBox: "0 0 124 80", "aria-hidden": "true" },
        svg("path", {
            class: "plastic",
            d: "M9 0h97l18 18v53a9 9 0 0 1-9 9H9a9 9 0 0 1-9-9V9a9 9 0 0 1 9-9z",
        }),
        svg("rect", { class: "chip", x: 10, y: 24, width: 32, height: 38.2, rx: 6 }),
        svg("path", { class: "contacts", d: "M21 24v38.2M31 24v38.2M10 37h11m10 0h11M10 49.5h11m10 0h11" }),
        cells,
    );
}
