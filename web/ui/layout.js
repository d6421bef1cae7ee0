// The pieces that pages are made of.
import { actions } from "./controls.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";

/** @import { Tone } from "./controls.js" */
/** @import { Content } from "./dom.js" */
/** @import { IconName } from "./icons.js" */

/**
 * A page's one heading, which takes the focus on arrival.
 * @param {Content} title
 */
export function heading(title) {
    return h("h1", { tabindex: -1 }, title);
}

/**
 * @param {Content} label
 * @param {string} href
 */
export function backLink(label, href) {
    return h("a", { href, class: "back" }, icon("back"), label);
}

/**
 * @param {string} name
 * @param {string} base The address that the tabs are below.
 * @param {Record<string, {label: string}>} choices By the last part of their address.
 * @param {string} current
 */
export function tabs(name, base, choices, current) {
    const links = Object.entries(choices).map(([key, { label }]) =>
        h("a", { href: key ? `${base}/${key}` : base, "aria-current": key === current && "page" }, label),
    );
    return h("nav", { class: "tabs", "aria-label": name }, links);
}

/**
 * @param {{title: Content, about?: Content, actions?: Content}} head
 * @param {...Content} content
 */
export function panel(head, ...content) {
    return h(
        "section",
        "panel",
        h("div", "panel-head", [
            h("div", {}, h("h2", {}, head.title), head.about && h("p", "quiet", head.about)),
            head.actions && actions(head.actions),
        ]),
        ...content,
    );
}

/**
 * @typedef {object} Row
 * @property {IconName} [icon]
 * @property {Tone} [tone] Of the icon.
 * @property {Content} title
 * @property {Content} [detail]
 * @property {Content} [more] Blocks below the detail.
 * @property {Content} [actions]
 */

/** @param {Row[]} items */
export function rows(items) {
    return h("ul", "rows", [
        items.map((row) =>
            h("li", {}, [
                row.icon && h("span", `emblem ${row.tone ?? "plain"}`, icon(row.icon)),
                h("div", "row-text", [
                    h("p", "row-title", row.title),
                    row.detail && h("p", "hint", row.detail),
                    row.more,
                ]),
                row.actions && actions(row.actions),
            ]),
        ),
    ]);
}

/**
 * Short facts on one line.
 * @param {...Content} parts Those that are false or empty are left out.
 */
export function dotted(...parts) {
    return h("span", {}, [parts.filter(Boolean).map((part, index) => [index > 0 && " · ", part])]);
}

/** @param {[string, Content][]} pairs Those without a value are left out. */
export function facts(pairs) {
    return h("dl", "facts", [
        pairs.map(([term, value]) => (value ? h("div", {}, h("dt", {}, term), h("dd", {}, value)) : null)),
    ]);
}

/**
 * @param {string} name
 * @param {string[]} columns
 * @param {(string | number | null)[][]} records
 */
export function table(name, columns, records) {
    return h("div", { class: "table", role: "group", "aria-label": name, tabindex: 0 }, [
        h("table", {}, [
            h("thead", {}, [h("tr", {}, [columns.map((column) => h("th", { scope: "col" }, column))])]),
            h("tbody", {}, [
                records.map((cells) => h("tr", {}, [cells.map((cell) => h("td", {}, `${cell ?? "–"}`))])),
            ]),
        ]),
    ]);
}

/**
 * @param {string} summary
 * @param {...Content} content
 */
export function folded(summary, ...content) {
    return h("details", {}, h("summary", {}, summary), h("div", "stack", ...content));
}

/**
 * What stands where there is nothing to show.
 * @param {IconName} iconName
 * @param {string} title
 * @param {Content} advice What to do next.
 * @param {Content} [buttons]
 */
export function blank(iconName, title, advice, buttons) {
    return h("div", "blank", [
        h("span", "emblem plain", icon(iconName)),
        h("p", "row-title", title),
        h("p", "quiet", advice),
        buttons && actions(buttons),
    ]);
}

/**
 * A bar of several parts. It illustrates figures that stand beside it.
 * @param {number} whole
 * @param {[Tone, number][]} parts
 */
export function meter(whole, parts) {
    return h("div", { class: "meter", "aria-hidden": "true" }, [
        parts.map(([tone, amount]) => {
            const part = h("span", tone);
            part.style.width = `${(100 * amount) / whole}%`;
            return amount > 0 && part;
        }),
    ]);
}
