cmake_minimum_required(VERSION 3.25)
project(simbook VERSION 0.1.0 DESCRIPTION "SIM phonebook synchronisation server" LANGUAGES C)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

option(SIMBOOK_TESTS "Build the unit tests (needs cmocka)" OFF)
option(SIMBOOK_FUZZ "Build the fuzzers (needs clang)" OFF)
option(SIMBOOK_WERROR "Treat warnings as errors" OFF)
set(SIMBOOK_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
include(cmake/flags.cmake)
include(cmake/layer.cmake)

# Each layer links only those before it.
foreach(layer base codec card db sync server)
  add_subdirectory(${layer})
endforeach()
include(cmake/package.cmake)

if(SIMBOOK_TESTS)
  enable_testing()
  add_subdirectory(tests/unit)
endif()
if(SIMBOOK_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
