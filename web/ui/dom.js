// Builds elements. Text only ever becomes a text node or an attribute, never markup.

/** @typedef {Node | string | false | null | undefined | {[index: number]: Content}} Content */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => void)>} Traits */

/**
 * @param {Content[]} content
 * @returns {(Node | string)[]}
 */
function nodesOf(content) {
    return content.flatMap((item) => {
        if (Array.isArray(item)) return nodesOf(item);
        return item instanceof Node || (typeof item === "string" && item) ? item : [];
    });
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Traits | string} traits
 * @param {Content[]} content
 */
function build(element, traits, content) {
    for (const [name, value] of Object.entries(typeof traits === "string" ? { class: traits } : traits)) {
        if (typeof value === "function") element.addEventListener(name.replace(/^on/, ""), value);
        else if (value === true) element.setAttribute(name, "");
        else if (value || value === 0 || value === "") element.setAttribute(name, `${value}`);
    }
    element.append(...nodesOf(content));
    return element;
}

/**
 * h("a", { href: "#/", onclick: close }, "Cards"); or for classes alone, h("p", "quiet small", "Text").
 * Attributes and content that are false, null or undefined are left out.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Traits | string} traits
 * @param {...Content} content
 */
export function h(tag, traits = {}, ...content) {
    return build(document.createElement(tag), traits, content);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Traits} traits
 * @param {...Content} content
 */
export function svg(tag, traits, ...content) {
    return build(document.createElementNS("http://www.w3.org/2000/svg", tag), traits, content);
}

/**
 * @param {Element} element
 * @param {...Content} content
 */
export function fill(element, ...content) {
    element.replaceChildren(...nodesOf(content));
}

/**
 * Someone's own text, set apart so that a right-to-left name does not reorder what is around it.
 * @param {string} text
 */
export function bdi(text) {
    return h("bdi", {}, text);
}

let lastId = 0;

export function uniqueId() {
    return `id-${++lastId}`;
}
