// The server's event stream.
import { publish, REFRESH } from "./changes.js";
import { get, urlOf } from "./client.js";

const RETRY_MS = 2000;

export const EVENT_TYPES = {
    "card.inserted": "A card is inserted",
    "card.removed": "A card is removed",
    "card.locked": "A card asks for its PIN",
    "card.synced": "A card is up to date",
    "card.held": "A card has lost most of its contacts",
    "card.failed": "A card cannot be read or written",
    "book.changed": "Contacts change",
};

/**
 * Publishes the server's events until `signal` aborts. A hidden tab lets go of its stream, because a browser
 * allows only six connections to one server.
 * @param {AbortSignal} signal
 * @param {(isConnected: boolean) => void} report
 */
export function streamEvents(signal, report) {
    /** @type {EventSource | undefined} */
    let source;
    let timer = 0;

    function disconnect() {
        clearTimeout(timer);
        source?.close();
    }

    // A stream does not say why it ended; a request tells an expired login from a server that is away.
    function recover() {
        disconnect();
        get("/session").then(
            () => (timer = setTimeout(connect, RETRY_MS)),
            () => {
                report(false);
                timer = setTimeout(connect, RETRY_MS);
            },
        );
    }

    function connect() {
        disconnect();
        if (document.hidden || signal.aborted) return;
        source = new EventSource(urlOf("/events"));
        source.addEventListener("error", recover);
        source.addEventListener("stream.opened", () => {
            report(true);
            publish(REFRESH);
        });
        for (const type of Object.keys(EVENT_TYPES)) {
            source.addEventListener(type, (event) => publish(JSON.parse(event.data)));
        }
    }

    document.addEventListener("visibilitychange", connect, { signal });
    signal.addEventListener("abort", disconnect);
    connect();
}
