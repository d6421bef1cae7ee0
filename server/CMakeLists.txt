include(${PROJECT_SOURCE_DIR}/cmake/collect.cmake)
include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)

simbook_layer(server USES sync PACKAGES libmicrohttpd gnutls libcurl zlib)

file(GLOB commands CONFIGURE_DEPENDS cli/commands/*.c)
simbook_collect(server cli_commands "struct command" server/cli/cli.h command_% ${commands})
file(GLOB_RECURSE route_tables CONFIGURE_DEPENDS *_routes.c)
simbook_collect(server http_route_tables "struct http_routes" server/http/http.h % ${route_tables})

simbook_embed(server openapi_files ${CMAKE_CURRENT_SOURCE_DIR}/rest/openapi *.json)
simbook_embed(server web_files ${PROJECT_SOURCE_DIR}/web *.html *.css *.js *.svg)

add_executable(simbook main.c)
target_link_libraries(simbook PRIVATE server)
