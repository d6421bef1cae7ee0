// Drives headless Chromium for harness/browser.py. Each line of input is {"command", "arguments"}, and is
// answered by a line with {"value"} or {"error"}. Controls are found as a screen reader finds them: by role
// and name.
import { createInterface } from "node:readline";
import axe from "axe-core";
import { chromium } from "playwright-core";

const PATIENCE_MS = 20000;
const WIDE = { width: 1200, height: 800 };
const PHONE = { width: 360, height: 740 };

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
let page;
let errors = [];

/** The topmost dialog, or else the whole page; or within that, the list item that holds the text `row`. */
function scope(row) {
    const top = page.locator("dialog:last-of-type, body:not(:has(dialog))");
    return row ? top.getByRole("listitem").filter({ hasText: row }).first() : top;
}

function control(name, row) {
    const roles = ["button", "link", "switch", "checkbox", "radio"];
    const exact = { name: new RegExp(`^(. )?${name.replace(/[^\w\s]/g, "\\$&")}($|[: ])`) };
    const summary = scope(row).locator("summary").filter({ hasText: name });
    return roles.reduce((found, role) => found.or(scope(row).getByRole(role, exact)), summary).first();
}

function field(label) {
    return scope().getByLabel(label, { exact: true }).last();
}

async function findFaults() {
    const { violations } = await window.axe.run({ preload: false, resultTypes: ["violations"] });
    const boxes = [document.documentElement, ...document.querySelectorAll(".dialog-body")];
    return [
        ...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`)),
        ...boxes.filter((box) => box.scrollWidth > box.clientWidth).map(() => "it scrolls sideways"),
    ];
}

async function look(viewport, colorScheme) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
}

const commands = {
    /** Starts a visit without cookies. */
    async begin() {
        const context = await browser.newContext({
            viewport: WIDE,
            locale: "en-GB",
            timezoneId: "UTC",
            reducedMotion: "reduce",
            permissions: ["clipboard-read", "clipboard-write"],
        });
        page = await context.newPage();
        page.setDefaultTimeout(PATIENCE_MS);
        page.on("console", (message) => {
            if (message.type() === "error") errors.push(`${message.text()} at ${message.location().url}`);
        });
        page.on("pageerror", (error) => errors.push(error.stack));
    },
    end: () => page.context().close(),

    /** What has been written to the console as an error since the last call. */
    take_errors() {
        const taken = errors;
        errors = [];
        return taken;
    },

    open: (url) => page.goto(url).then(() => null),
    reload: () => page.reload().then(() => null),
    click: (name, row) => control(name, row).click(),
    fill: (label, text) => field(label).fill(text),
    choose: (label, option) => field(label).selectOption({ label: option }),
    press: (key) => page.keyboard.press(key),
    type: (text) => page.keyboard.type(text),

    async drop(name, text) {
        const dataTransfer = await page.evaluateHandle(
            ([fileName, content]) => {
                const transfer = new DataTransfer();
                transfer.items.add(new File([content], fileName));
                return transfer;
            },
            [name, text],
        );
        await page.dispatchEvent("main", "drop", { dataTransfer });
    },

    /** Clicks a link, and gives the name and the path of the file that it brings. */
    async download(name, row) {
        const [file] = await Promise.all([page.waitForEvent("download"), control(name, row).click()]);
        return [file.suggestedFilename(), await file.path()];
    },

    sees: (text, row) => scope(row).getByText(text).filter({ visible: true }).first().waitFor(),
    misses: (text) => scope().getByText(text).filter({ visible: true }).first().waitFor({ state: "hidden" }),
    texts: (selector) => scope().locator(selector).allInnerTexts(),
    evaluate: (expression) => page.evaluate(expression),
    cookies: () => page.context().cookies(),

    /** Faults of accessibility and layout, at both widths and in both schemes. */
    async faults() {
        await page.locator(".loading").first().waitFor({ state: "hidden" });
        if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
        await look(PHONE, "dark");
        const onPhone = await page.evaluate(findFaults);
        await look(WIDE, "light");
        return [...onPhone, ...(await page.evaluate(findFaults))];
    },

    async photograph(stem) {
        const fullPage = (await page.locator("dialog").count()) === 0;
        for (const [width, viewport] of Object.entries({ phone: PHONE, wide: WIDE })) {
            for (const scheme of ["dark", "light"]) {
                await look(viewport, scheme);
                const clip = { x: 0, y: 0, width: viewport.width, height: 2 * viewport.height };
                await page.screenshot({ path: `${stem}-${width}-${scheme}.png`, fullPage, clip });
            }
        }
    },
};

for await (const line of createInterface({ input: process.stdin })) {
    const { command, arguments: values } = JSON.parse(line);
    try {
        console.log(JSON.stringify({ value: (await commands[command](...values)) ?? null }));
    } catch (error) {
        const shown = await scope()
            .innerText()
            .catch(() => "");
        console.log(JSON.stringify({ error: `${error.message}\nThe page shows:\n${shown}` }));
    }
}
await browser.close();
