# Puts Caddy in front. It gets and renews a certificate for DOMAIN; for "localhost" it makes its own.
services:
  simbook:
    environment:
      SIMBOOK_TRUSTED_PROXY: 172.28.84.200

  caddy:
    image: caddy:2
    restart: unless-stopped
    depends_on:
      - simbook
    environment:
      DOMAIN: ${DOMAIN:-localhost}
      NODES: simbook:8470
    ports:
      - "80:80"
      - "443:443"
    networks:
      default:
        ipv4_address: 172.28.84.200 # fixed, so that the server can believe this one address
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - caddy-data:/data

networks:
  default:
    ipam:
      config:
        - subnet: 172.28.84.0/24

volumes:
  caddy-data:
