# Uses the readers of the host's pcscd. The daemon and the image's libpcsclite must speak one protocol version:
# on a host that is not Debian 12, set BASE to the host's own release, or use compose.usb.yaml.
services:
  simbook:
    volumes:
      - /run/pcscd:/run/pcscd:ro # the folder, because a restarted pcscd makes a new socket
