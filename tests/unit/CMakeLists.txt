# One program for each LAYER/NAME_test.c, linked with its layer and with the helpers in support/ and
# LAYER/support/. The layers above db also get its helpers.
pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

foreach(layer base codec card db sync server)
  file(GLOB tests CONFIGURE_DEPENDS ${layer}/*_test.c)
  file(GLOB helpers CONFIGURE_DEPENDS support/*.c ${layer}/support/*.c)
  if(layer MATCHES "sync|server")
    file(GLOB store_helpers CONFIGURE_DEPENDS db/support/*.c)
    list(APPEND helpers ${store_helpers})
  endif()
  if(NOT tests)
    continue()
  endif()
  add_library(${layer}_support STATIC ${helpers})
  target_link_libraries(${layer}_support PUBLIC ${layer} PkgConfig::cmocka)
  foreach(source ${tests})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE ${layer}_support)
    add_test(NAME ${name} COMMAND ${name})
  endforeach()
endforeach()

# Independent readers of what we write.
target_link_libraries(codec_support PUBLIC icalvcal)
