# Runs pcscd in a container of its own with the host's USB devices. The host's pcscd must be stopped.
services:
  simbook:
    depends_on:
      - pcscd
    volumes:
      - pcscd-socket:/run/pcscd:ro

  pcscd:
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: pcscd
      args:
        BASE: ${BASE:-debian:12-slim}
    restart: unless-stopped
    init: true
    network_mode: host # udev announces new readers on the host's netlink; pcscd opens no port
    device_cgroup_rules:
      - c 189:* rw # USB devices, also those plugged in later
    volumes:
      - /dev/bus/usb:/dev/bus/usb
      - /run/udev:/run/udev:ro
      - pcscd-socket:/run/pcscd

volumes:
  pcscd-socket:
