simbook_layer(sync USES db card PACKAGES libsodium zlib)
