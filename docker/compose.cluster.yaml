# Two nodes on one PostgreSQL. It goes on top of compose.https.yaml, whose Caddy then balances between them,
# and needs POSTGRES_PASSWORD in the environment or in .env.
x-node: &node
  depends_on:
    postgres:
      condition: service_healthy
  environment:
    SIMBOOK_DB: postgresql://simbook@postgres/simbook
    SIMBOOK_TRUSTED_PROXY: 172.28.84.0/24 # Caddy, and the other node, which passes on requests for its cards
    PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}

services:
  simbook:
    <<: *node
    hostname: simbook # by which the other node reaches this one

  simbook2:
    <<: *node
    hostname: simbook2
    build:
      context: ..
      dockerfile: docker/Dockerfile
      args:
        BASE: ${BASE:-debian:12-slim}
    restart: unless-stopped
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    ulimits:
      core: 0

  caddy:
    environment:
      NODES: simbook:8470 simbook2:8470

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: simbook
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=simbook]
      interval: 5s
      retries: 12
    volumes:
      - postgres-data:/var/lib/postgresql/data

volumes:
  postgres-data:
