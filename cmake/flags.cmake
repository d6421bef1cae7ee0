# Compiler settings for every target. Assertions stay on in all build types: they guard what is written to cards.
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_FLAGS_RELEASE "-O2 -D_FORTIFY_SOURCE=2")
set(CMAKE_C_FLAGS_RELWITHDEBINFO "-O2 -g -D_FORTIFY_SOURCE=2")

include_directories(${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/generated)
add_compile_definitions(_GNU_SOURCE SIMBOOK_VERSION="${PROJECT_VERSION}")
add_compile_options(-fstack-protector-strong -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wundef
                    -Wvla -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wno-overlength-strings
                    -Wno-missing-field-initializers)
add_link_options(-Wl,--as-needed -Wl,-z,relro -Wl,-z,now)

if(SIMBOOK_WERROR)
  add_compile_options(-Werror)
endif()
if(SIMBOOK_SANITIZE)
  add_compile_options(-fsanitize=${SIMBOOK_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${SIMBOOK_SANITIZE})
endif()
