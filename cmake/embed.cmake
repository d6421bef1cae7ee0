# simbook_embed(TARGET NAME FOLDER PATTERN...): compiles the matching files below FOLDER into TARGET, as
# `const struct embedded_file NAME[]` (db/embedded.h). At build time this file is run again, as a script.
if(NOT CMAKE_SCRIPT_MODE_FILE)
  function(simbook_embed target name folder)
    list(TRANSFORM ARGN PREPEND ${folder}/ OUTPUT_VARIABLE patterns)
    file(GLOB_RECURSE files CONFIGURE_DEPENDS ${patterns})
    list(FILTER files EXCLUDE REGEX "/node_modules/[^;]*$")
    set(source ${PROJECT_BINARY_DIR}/generated/${name}.c)
    add_custom_command(
      OUTPUT ${source}
      COMMAND ${CMAKE_COMMAND} -Dname=${name} -Dfolder=${folder} "-Dfiles=${files}" -Dsource=${source} -P
              ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      DEPENDS ${files} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
      COMMENT "Embedding ${name}"
      VERBATIM)
    target_sources(${target} PRIVATE ${source})
  endfunction()
  return()
endif()

set(rows "")
foreach(file ${files})
  file(RELATIVE_PATH relative ${folder} ${file})
  file(SIZE ${file} size)
  file(READ ${file} digits HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${digits}")
  string(APPEND rows "    { \"${relative}\", { (const uint8_t *)\"${escaped}\", ${size} } },\n")
endforeach()
file(WRITE ${source} "#include \"db/embedded.h\"\n\nconst struct embedded_file ${name}[] = {\n${rows}    { 0 },\n};\n")
