-- Somebody waits for a sync of a card that is at an agent. A sync that ends after `requested` answers it.
CREATE TABLE sync_requests (
    iccid TEXT PRIMARY KEY REFERENCES cards ON DELETE CASCADE,
    requested INTEGER NOT NULL
);
