# Adds a virtual card with invented contacts.
services:
  simbook:
    environment:
      SIMBOOK_DEMO: "1"
