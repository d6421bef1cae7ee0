# One program, fuzz/NAME_fuzz, for each NAME_fuzz.c. scripts/fuzz builds and runs them.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/fuzz)

file(GLOB helpers CONFIGURE_DEPENDS support/*.c)
add_library(fuzz_support STATIC ${helpers})
target_link_libraries(fuzz_support PUBLIC server)
target_link_options(fuzz_support INTERFACE -fsanitize=fuzzer -Wl,--wrap=clock_sleep)

add_custom_target(fuzzers)
file(GLOB sources CONFIGURE_DEPENDS *_fuzz.c)
foreach(source ${sources})
  get_filename_component(target ${source} NAME_WE)
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE fuzz_support)
  add_dependencies(fuzzers ${target})
endforeach()
