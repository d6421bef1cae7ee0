-- What provisioning adds: tokens, directories by label, events, webhooks, the audit log and repeated requests.

CREATE TABLE tokens (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    name TEXT NOT NULL,
    scope TEXT NOT NULL, -- read, write, admin or agent
    digest TEXT NOT NULL UNIQUE,
    created INTEGER NOT NULL,
    expires INTEGER,
    last_used INTEGER
);
CREATE INDEX tokens_by_user ON tokens (user_id, id);

-- Logins of the web page.
CREATE TABLE sessions (
    digest TEXT PRIMARY KEY,
    user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    password_digest TEXT NOT NULL, -- of the user's password hash, so that a new password ends the session
    expires INTEGER NOT NULL
);
CREATE INDEX sessions_by_user ON sessions (user_id);

-- Every card with this label follows the directory, in its book of this kind.
CREATE TABLE label_rules (
    label TEXT NOT NULL,
    directory_id INTEGER NOT NULL REFERENCES books ON DELETE CASCADE,
    kind TEXT NOT NULL,
    PRIMARY KEY (label, directory_id, kind)
);
CREATE INDEX label_rules_by_directory ON label_rules (directory_id);

-- The attachments that a label made, and that therefore go with it.
CREATE TABLE label_attachments (
    iccid TEXT NOT NULL REFERENCES cards ON DELETE CASCADE,
    directory_id INTEGER NOT NULL REFERENCES books ON DELETE CASCADE,
    kind TEXT NOT NULL,
    PRIMARY KEY (iccid, directory_id, kind)
);
CREATE INDEX label_attachments_by_directory ON label_attachments (directory_id);

CREATE TABLE events (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    time INTEGER NOT NULL,
    type TEXT NOT NULL,
    owner_id INTEGER, -- who may see it, beside administrators
    iccid TEXT REFERENCES cards ON DELETE CASCADE,
    book TEXT, -- a public id
    reader TEXT,
    detail TEXT
);
CREATE INDEX events_by_card ON events (iccid);

-- What is still known of events that have expired, or have gone with their card. Each count is spread over
-- several lanes, because PostgreSQL takes quadratic time to change one row thousands of times in a transaction.
CREATE TABLE event_totals (
    type TEXT NOT NULL,
    lane INTEGER NOT NULL,
    total INTEGER NOT NULL,
    last_id INTEGER NOT NULL,
    PRIMARY KEY (type, lane)
);

CREATE TABLE webhooks (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    url TEXT NOT NULL,
    secret TEXT NOT NULL, -- signing needs the key itself
    types TEXT NOT NULL, -- separated by spaces; empty for all
    is_paused INTEGER NOT NULL DEFAULT 0,
    created INTEGER NOT NULL,
    due INTEGER NOT NULL DEFAULT 0, -- nothing is sent before this time
    claimed_until INTEGER NOT NULL DEFAULT 0, -- a node is sending; a lease, in case that it dies
    failures INTEGER NOT NULL DEFAULT 0, -- of the oldest delivery
    dropped INTEGER NOT NULL DEFAULT 0,
    last_attempt INTEGER,
    last_error TEXT
);

-- What each webhook has yet to receive.
CREATE TABLE deliveries (
    webhook_id INTEGER NOT NULL REFERENCES webhooks ON DELETE CASCADE,
    event_id INTEGER NOT NULL REFERENCES events ON DELETE CASCADE,
    PRIMARY KEY (webhook_id, event_id)
);
CREATE INDEX deliveries_by_event ON deliveries (event_id);

-- It names things by their ids alone and refers to no table, so that it outlives them and holds no contact.
CREATE TABLE audit (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    time INTEGER NOT NULL,
    who TEXT NOT NULL,
    action TEXT NOT NULL,
    subject TEXT NOT NULL,
    detail TEXT
);

-- The answer to each POST that had an Idempotency-Key.
CREATE TABLE replays (
    user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    name TEXT NOT NULL, -- a digest of the key and of the caller's rights
    fingerprint TEXT NOT NULL, -- a digest of the request without its secrets
    book_id INTEGER REFERENCES books ON DELETE CASCADE, -- an answer may hold contacts, so it goes with them
    created INTEGER NOT NULL,
    status INTEGER, -- NULL while the request runs
    content_type TEXT,
    location TEXT,
    body BLOB,
    PRIMARY KEY (user_id, name)
);
CREATE INDEX replays_by_book ON replays (book_id);
