-- Users, cards, books, contacts and their history.
--
-- Schema files are applied once each, in order. They use four types: INTEGER (64 bits; also flags, and times in
-- milliseconds since 1970), TEXT, BLOB, and INTEGER PRIMARY KEY AUTOINCREMENT for an id that is never used again.
-- Such a column is named id. A table comes after those that it refers to, and starts empty.

CREATE TABLE users (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    password_hash TEXT NOT NULL,
    is_admin INTEGER NOT NULL,
    is_disabled INTEGER NOT NULL DEFAULT 0,
    created INTEGER NOT NULL
);

CREATE TABLE cards (
    iccid TEXT PRIMARY KEY,
    owner_id INTEGER REFERENCES users, -- NULL until there is an administrator
    label TEXT NOT NULL DEFAULT '',
    trusts_counters INTEGER NOT NULL DEFAULT 0,
    -- Presence is a lease, so that it ends even if its holder dies.
    present_until INTEGER NOT NULL DEFAULT 0,
    reader TEXT,
    node TEXT, -- the server whose reader it is; NULL for an agent's
    is_locked INTEGER NOT NULL DEFAULT 0,
    first_seen INTEGER,
    last_seen INTEGER,
    last_synced INTEGER
);
CREATE INDEX cards_by_owner ON cards (owner_id, iccid);
CREATE INDEX cards_by_label ON cards (label, iccid);
CREATE INDEX cards_present ON cards (iccid) WHERE present_until > 0;

CREATE TABLE books (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    public_id TEXT NOT NULL UNIQUE,
    owner_id INTEGER REFERENCES users,
    segment TEXT NOT NULL, -- of its CardDAV URL
    iccid TEXT REFERENCES cards ON DELETE CASCADE,
    kind TEXT NOT NULL,
    aid TEXT,
    name TEXT NOT NULL,
    description TEXT NOT NULL DEFAULT '',
    is_read_only INTEGER NOT NULL DEFAULT 0,
    splits_numbers INTEGER NOT NULL DEFAULT 0,
    family_name_first INTEGER NOT NULL DEFAULT 0,
    -- A deleted directory stays, empty and without an owner, because cards and sync tokens still name it.
    is_deleted INTEGER NOT NULL DEFAULT 0,
    epoch TEXT NOT NULL, -- random, and drawn again by a restore: tokens of another epoch are refused
    own_seq INTEGER NOT NULL DEFAULT 0 -- the number of the last change that was not to a contact: see db/book_seq.h
);
CREATE INDEX books_by_owner ON books (owner_id, id);
CREATE INDEX books_by_segment ON books (segment, owner_id);
CREATE INDEX books_by_card ON books (iccid);

-- A deleted contact keeps its row, so that sync tokens never expire and a restored contact keeps its id.
CREATE TABLE contacts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    book_id INTEGER NOT NULL REFERENCES books ON DELETE CASCADE,
    name TEXT NOT NULL, -- the last segment of its URL
    uid TEXT NOT NULL,
    seq INTEGER NOT NULL,
    is_group INTEGER NOT NULL,
    modified INTEGER NOT NULL,
    signature INTEGER NOT NULL, -- for searching: see codec/vcard/signature.h
    etag TEXT, -- NULL once deleted
    vcard BLOB, -- NULL once deleted; last, so that no other column lies beyond a photo
    UNIQUE (book_id, name)
);
CREATE INDEX contacts_by_uid ON contacts (book_id, uid);
CREATE INDEX contacts_by_seq ON contacts (book_id, seq, signature, etag, name); -- all that a listing needs
CREATE INDEX contacts_live ON contacts (book_id, id) WHERE etag IS NOT NULL;

CREATE TABLE versions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    book_id INTEGER NOT NULL REFERENCES books ON DELETE CASCADE,
    contact_id INTEGER NOT NULL REFERENCES contacts ON DELETE CASCADE,
    seq INTEGER NOT NULL,
    time INTEGER NOT NULL,
    action TEXT NOT NULL, -- add, change, delete or conflict
    who TEXT NOT NULL,
    vcard BLOB NOT NULL -- what was written, what was deleted, or what lost the conflict
);
CREATE INDEX versions_by_book ON versions (book_id, id);
CREATE INDEX versions_by_contact ON versions (contact_id, id);

-- A card's book follows a directory. The row stays after detaching, because sync tokens name it.
CREATE TABLE attachments (
    book_id INTEGER NOT NULL REFERENCES books ON DELETE CASCADE,
    directory_id INTEGER NOT NULL REFERENCES books ON DELETE CASCADE,
    is_attached INTEGER NOT NULL,
    synced_seq INTEGER, -- the directory's seq as last written to the card; NULL after attaching or detaching
    PRIMARY KEY (book_id, directory_id)
);
CREATE INDEX attachments_by_directory ON attachments (directory_id, book_id);

-- What clients store by PROPPATCH, on a book or (without one) on a user's home.
CREATE TABLE properties (
    user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    book_id INTEGER REFERENCES books ON DELETE CASCADE,
    namespace TEXT NOT NULL,
    name TEXT NOT NULL,
    value TEXT NOT NULL
);
CREATE INDEX properties_by_user ON properties (user_id, COALESCE(book_id, 0));
CREATE INDEX properties_by_book ON properties (book_id);

CREATE TABLE device_passwords (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    user_id INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    book_id INTEGER REFERENCES books ON DELETE CASCADE, -- NULL: all of the user's books
    name TEXT NOT NULL,
    digest TEXT NOT NULL UNIQUE,
    created INTEGER NOT NULL,
    last_used INTEGER
);
CREATE INDEX device_passwords_by_user ON device_passwords (user_id);
CREATE INDEX device_passwords_by_book ON device_passwords (book_id);

-- How far each recurring chore has come.
CREATE TABLE marks (
    name TEXT PRIMARY KEY,
    position INTEGER NOT NULL
);
