include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)

simbook_layer(db USES codec PACKAGES sqlite3)
simbook_embed(db schema_files ${CMAKE_CURRENT_SOURCE_DIR}/schema *.sql)
