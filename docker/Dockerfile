# Build it from the project's root: docker build -f docker/Dockerfile .
# BASE can be any Debian or Ubuntu image with CMake 3.25 or later.
ARG BASE=debian:12-slim

FROM ${BASE} AS build
WORKDIR /src
COPY scripts/setup scripts/
COPY scripts/packages/ scripts/packages/
RUN scripts/setup build package
COPY . .
RUN cmake -B build && cmake --build build --parallel "$(nproc)" --target package

# For compose.usb.yaml. It shares the server's base, since pcscd and its clients must speak one protocol version.
FROM ${BASE} AS pcscd
RUN apt-get update \
    && apt-get install -y --no-install-recommends libccid pcscd \
    && rm -rf /var/lib/apt/lists/*
# A pcscd that was killed leaves files behind that would keep the next one from starting.
CMD ["sh", "-c", "rm -f /run/pcscd/* && exec pcscd --foreground"]

# The package brings in exactly the libraries that the program needs.
FROM ${BASE} AS server
COPY --from=build /src/build/simbook_*.deb /tmp/
RUN useradd --uid 8470 --user-group --home-dir /var/lib/simbook --shell /usr/sbin/nologin simbook \
    && apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates /tmp/simbook_*.deb \
    && rm -rf /var/lib/apt/lists/* /tmp/simbook_*.deb
COPY docker/healthcheck /usr/local/bin/
USER 8470:8470
ENV SIMBOOK_DATA=/var/lib/simbook SIMBOOK_LISTEN=0.0.0.0:8470
WORKDIR /var/lib/simbook
VOLUME /var/lib/simbook
EXPOSE 8470
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s CMD ["healthcheck"]
ENTRYPOINT ["simbook"]
CMD ["serve"]
