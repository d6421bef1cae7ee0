# `docker compose up` in this folder serves http://localhost:8470/ and prints the first login.
# The files beside this one add to it; docs/deployment.md tells how.
services:
  simbook:
    build:
      context: ..
      dockerfile: docker/Dockerfile
      args:
        BASE: ${BASE:-debian:12-slim}
    restart: unless-stopped
    ports:
      - 127.0.0.1:8470:8470 # plain HTTP stays on this machine; compose.https.yaml is for others
    volumes:
      - simbook-data:/var/lib/simbook
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    ulimits:
      core: 0 # a core dump could hold a PIN

volumes:
  simbook-data:
