// tsdav_client.mjs URL USER PASSWORD: edits the first book with tsdav, and prints what it saw as JSON.
import process from "node:process";

import { createDAVClient } from "tsdav";

const [serverUrl, username, password] = process.argv.slice(2);
const client = await createDAVClient({
    serverUrl,
    credentials: { username, password },
    authMethod: "Basic",
    defaultAccountType: "carddav",
});
const [addressBook] = await client.fetchAddressBooks();
const [changed, deleted] = await client.fetchVCards({ addressBook });

const vCardString = "BEGIN:VCARD\r\nVERSION:3.0\r\nUID:new\r\nFN:New\r\nN:New;;;;\r\nEND:VCARD\r\n";
const edited = { ...changed, data: changed.data.replace(/^FN:.*/m, "FN:Changed") };
const statuses = [
    await client.createVCard({ addressBook, filename: "new.vcf", vCardString }),
    await client.updateVCard({ vCard: edited }),
    await client.updateVCard({ vCard: changed }),
    await client.deleteVCard({ vCard: deleted }),
].map((response) => response.status);

const changes = await client.syncCollection({
    url: addressBook.url,
    props: { "d:getetag": {} },
    syncLevel: 1,
    syncToken: addressBook.syncToken,
});
process.stdout.write(
    JSON.stringify({ book: addressBook.displayName, statuses, changes: changes.map(({ href }) => href) }),
);
