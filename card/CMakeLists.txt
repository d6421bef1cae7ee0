simbook_layer(card USES codec Threads::Threads PACKAGES libpcsclite)
