// Registers cards before they have been in a reader.
import { change } from "../api/client.js";
import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { field, input } from "../ui/fields.js";
import { toast } from "../ui/toast.js";
import { counted } from "../ui/words.js";
import { serialsIn } from "./names.js";

export function registerCards() {
    const serials = h("textarea", { name: "iccids", rows: 4, required: true });
    const label = input({ name: "label" });
    async function run() {
        const body = { iccids: serialsIn(serials.value), label: label.value };
        toast(`${counted((await change("POST", "/cards/bulk", body)).registered, "card")} registered.`);
    }
    openDialog({
        title: "Register cards",
        body: [
            h("p", {}, "Prepare contacts for cards that have not been in a reader yet."),
            field(
                "Serial numbers",
                serials,
                "The long number (ICCID) that is printed on each card, one to a line.",
            ),
            field("Label", label, "Optional. A directory can go to all cards with one label."),
        ],
        submit: { label: "Register", run },
    });
}
