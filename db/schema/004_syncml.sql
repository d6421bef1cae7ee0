-- SyncML. A handset is a phone, or any other SyncML client, under one login.

CREATE TABLE handset_logins (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    book_id INTEGER NOT NULL REFERENCES books ON DELETE CASCADE,
    name TEXT NOT NULL,
    username TEXT NOT NULL UNIQUE,
    password TEXT NOT NULL, -- generated; MD5 logins cannot be checked against a hash
    created INTEGER NOT NULL,
    last_used INTEGER,
    last_synced INTEGER
);
CREATE INDEX handset_logins_by_book ON handset_logins (book_id, id);
CREATE INDEX handset_logins_by_user ON handset_logins (user_id);

-- Nonces that were handed to devices which had not logged in.
CREATE TABLE handset_challenges (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    device_id TEXT NOT NULL UNIQUE,
    nonce TEXT NOT NULL
);

CREATE TABLE handsets (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    login_id INTEGER NOT NULL REFERENCES handset_logins ON DELETE CASCADE,
    device_id TEXT NOT NULL,
    nonce TEXT, -- for its next login
    anchor TEXT, -- the handset's own, of the last sync that succeeded
    server_anchor TEXT,
    epoch TEXT, -- the book's at that time: after a restore the anchors are void
    last_number INTEGER NOT NULL DEFAULT 0, -- of a link
    max_object_size INTEGER NOT NULL DEFAULT 0,
    devinf BLOB,
    UNIQUE (login_id, device_id)
);

-- The fields are explained in db/handset_links.h. contact_id is no foreign key: a link must outlive its
-- contact until the handset has been told.
CREATE TABLE handset_links (
    handset_id INTEGER NOT NULL REFERENCES handsets ON DELETE CASCADE,
    number INTEGER NOT NULL,
    contact_id INTEGER NOT NULL,
    luid TEXT,
    former_luid TEXT,
    awaits_map INTEGER NOT NULL,
    is_due INTEGER NOT NULL,
    name_key TEXT,
    number_key TEXT,
    etag TEXT,
    is_own_wording INTEGER NOT NULL,
    offer TEXT,
    offered_etag TEXT,
    held BLOB,
    offered BLOB,
    PRIMARY KEY (handset_id, number)
);
CREATE INDEX handset_links_by_luid ON handset_links (handset_id, luid) WHERE luid IS NOT NULL;
CREATE INDEX handset_links_by_former_luid ON handset_links (handset_id, former_luid) WHERE former_luid IS NOT NULL;
CREATE INDEX handset_links_by_name ON handset_links (handset_id, name_key) WHERE name_key IS NOT NULL;
CREATE INDEX handset_links_by_number ON handset_links (handset_id, number_key) WHERE number_key IS NOT NULL;
CREATE INDEX handset_links_by_offer ON handset_links (handset_id, offer) WHERE offer IS NOT NULL;

-- The latest session of each handset. The fields are explained in db/handset_sessions.h.
CREATE TABLE handset_sessions (
    handset_id INTEGER NOT NULL UNIQUE REFERENCES handsets ON DELETE CASCADE,
    token TEXT NOT NULL UNIQUE,
    request_digest TEXT NOT NULL,
    expires INTEGER NOT NULL,
    name TEXT NOT NULL,
    phase INTEGER NOT NULL,
    owes_package INTEGER NOT NULL,
    mode INTEGER NOT NULL,
    store TEXT,
    handset_store TEXT,
    anchor TEXT,
    max_message_size INTEGER NOT NULL,
    sent_number INTEGER NOT NULL,
    sent_len INTEGER NOT NULL,
    chunk_luid TEXT,
    chunk_total INTEGER NOT NULL,
    chunks BLOB,
    backlog BLOB,
    response BLOB
);
CREATE INDEX handset_sessions_by_request ON handset_sessions (request_digest);
