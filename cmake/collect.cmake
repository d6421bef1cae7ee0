# simbook_collect(TARGET TABLE TYPE HEADER SYMBOL FILE...): generates `const TYPE *const TABLE[]`, ending in NULL,
# with one row for each file. In SYMBOL, % stands for the file's name.
function(simbook_collect target table type header symbol)
  set(declarations "")
  set(rows "")
  foreach(file ${ARGN})
    get_filename_component(stem ${file} NAME_WE)
    string(REPLACE % ${stem} name ${symbol})
    string(APPEND declarations "extern const ${type} ${name};\n")
    string(APPEND rows "    &${name},\n")
  endforeach()
  set(source ${PROJECT_BINARY_DIR}/generated/${table}.c)
  file(CONFIGURE OUTPUT ${source} CONTENT
       "#include \"${header}\"\n\n${declarations}\nconst ${type} *const ${table}[] = {\n${rows}    NULL,\n};\n")
  target_sources(${target} PRIVATE ${source})
endfunction()
