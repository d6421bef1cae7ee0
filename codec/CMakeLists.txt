find_library(CSV_LIBRARY csv REQUIRED) # libcsv has no pkg-config module
simbook_layer(codec USES base ${CSV_LIBRARY} PACKAGES libutf8proc expat jansson libical)
