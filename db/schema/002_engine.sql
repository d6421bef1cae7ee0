-- What the engine remembers of each card between syncs, and the journal of a plan on its way to the card.

CREATE TABLE card_states (
    iccid TEXT PRIMARY KEY REFERENCES cards ON DELETE CASCADE,
    -- The plan that awaits confirmation, if any.
    job TEXT,
    step_count INTEGER NOT NULL,
    -- A stamp sums up all that could give the card work: that of the last complete sync, and of the job.
    synced_stamp INTEGER NOT NULL DEFAULT 0,
    planned_stamp INTEGER NOT NULL,
    -- Card images, deflated: as last known, and as the job will leave the card.
    snapshot BLOB NOT NULL,
    planned_snapshot BLOB
);

-- Each card as it was before we ever wrote to it.
CREATE TABLE first_snapshots (
    iccid TEXT PRIMARY KEY REFERENCES cards ON DELETE CASCADE,
    time INTEGER NOT NULL,
    snapshot BLOB NOT NULL
);

CREATE TABLE book_states (
    book_id INTEGER PRIMARY KEY REFERENCES books ON DELETE CASCADE,
    pbid BLOB, -- NULL on a card without counters
    cc INTEGER NOT NULL,
    puid INTEGER NOT NULL,
    capacity INTEGER NOT NULL,
    used INTEGER NOT NULL,
    is_held INTEGER NOT NULL,
    is_withheld INTEGER NOT NULL, -- the card keeps its entries from us
    needs_pin2 INTEGER NOT NULL,
    warnings TEXT NOT NULL, -- one on each line
    -- The journal: how the book will stand once this job is confirmed, and what a tear may leave behind.
    job TEXT,
    planned_pbid BLOB,
    planned_cc INTEGER NOT NULL,
    planned_puid INTEGER NOT NULL,
    planned_used INTEGER NOT NULL,
    is_renumbering INTEGER NOT NULL,
    shared_steps TEXT NOT NULL -- those on type 3 records, one on each line: path, record, old and new bytes
);

-- A contact's place on a card. It may be a directory's contact, and may have several parts. A contact that
-- takes no slot, for want of room or as a group, has one link with slot 0.
CREATE TABLE links (
    book_id INTEGER NOT NULL REFERENCES books ON DELETE CASCADE,
    contact_id INTEGER NOT NULL REFERENCES contacts ON DELETE CASCADE,
    part INTEGER NOT NULL,
    slot INTEGER NOT NULL, -- the EF_PBR record times 256, plus the EF_ADN record
    uid INTEGER NOT NULL,
    seq INTEGER NOT NULL, -- the version of the contact that it stands for
    digest INTEGER NOT NULL, -- of that version's projection
    is_lost INTEGER NOT NULL, -- gone from the card, in a book that is held
    step INTEGER NOT NULL, -- the last step of the job that serves it; 0: none; -1: of an earlier, torn job
    -- Entries as codec/sim/entry.h packs them.
    agreed BLOB, -- what the slot was last known to hold
    planned BLOB, -- what it will hold after `step`; NULL for a deletion
    shortfalls BLOB,
    PRIMARY KEY (book_id, contact_id, part)
);
CREATE INDEX links_by_contact ON links (contact_id);
CREATE INDEX links_in_journal ON links (book_id) WHERE step <> 0;
CREATE INDEX links_without_slot ON links (book_id) WHERE slot = 0;
