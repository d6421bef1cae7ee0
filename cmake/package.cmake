# `cmake --install`, and the Debian package that `cpack` makes of it. The files are in packaging/.
include(GNUInstallDirs)
set(packaging ${PROJECT_SOURCE_DIR}/packaging)
set(packaged ${PROJECT_BINARY_DIR}/packaging)

add_custom_command(
  OUTPUT ${packaged}/simbook.1.gz
  COMMAND ${packaging}/make-manual $<TARGET_FILE:simbook> ${packaged}/simbook.1.gz
  DEPENDS simbook ${packaging}/make-manual ${packaging}/simbook.1.in
  VERBATIM)
add_custom_target(manual ALL DEPENDS ${packaged}/simbook.1.gz)
file(MAKE_DIRECTORY ${packaged})

install(TARGETS simbook)
install(FILES ${packaged}/simbook.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${packaging}/completion.bash RENAME simbook
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(FILES ${packaging}/sysusers.conf RENAME simbook.conf DESTINATION lib/sysusers.d)

# A unit names the program by its full path, and the prefix is only known now: --prefix and CPack both set it.
foreach(unit simbook.service simbook-agent.service)
  install(CODE "
    set(bindir \"${CMAKE_INSTALL_BINDIR}\")
    cmake_path(ABSOLUTE_PATH bindir BASE_DIRECTORY \"\${CMAKE_INSTALL_PREFIX}\")
    configure_file(\"${packaging}/${unit}.in\" \"${packaged}/${unit}\" @ONLY)")
  install(FILES ${packaged}/${unit} DESTINATION lib/systemd/system)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The simbook project")
set(CPACK_PACKAGE_DESCRIPTION "Reads and writes the phonebook of a SIM or USIM in a PC/SC reader, and serves it
over CardDAV, SyncML, a REST API and a web page.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION comm)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS passwd)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ca-certificates, pcscd")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${packaging}/debian/postinst ${packaging}/debian/prerm
                                       ${packaging}/debian/postrm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
