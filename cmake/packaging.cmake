# `make install` and `make package`. The models and memprove.h are inside the program, so it needs
# nothing from the checkout; the header is installed for users' editors and native builds.
include(GNUInstallDirs)

set(generated ${PROJECT_BINARY_DIR}/share)
add_custom_command(
  OUTPUT ${generated}/memprove.1.gz ${generated}/memprove.bash
  COMMAND ${CMAKE_COMMAND} -E make_directory ${generated}
  COMMAND memprove --manual > ${generated}/memprove.1
  COMMAND gzip -9nf ${generated}/memprove.1
  COMMAND memprove --completion > ${generated}/memprove.bash
  DEPENDS memprove
  COMMENT "Writing the manual page and the completion")
add_custom_target(shared_files DEPENDS ${generated}/memprove.1.gz ${generated}/memprove.bash)

install(TARGETS memprove)
install(FILES include/memprove.h TYPE INCLUDE)
install(FILES ${generated}/memprove.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/memprove.bash RENAME memprove
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY docs/ examples TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY integrations/ DESTINATION ${CMAKE_INSTALL_DATADIR}/memprove
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE PATTERN cmake EXCLUDE
        PATTERN msbuild EXCLUDE)
install(DIRECTORY integrations/msbuild COMPONENT msbuild USE_SOURCE_PERMISSIONS
        DESTINATION ${CMAKE_INSTALL_DATADIR}/memprove)
install(FILES integrations/cmake/MemproveConfig.cmake COMPONENT cmake
        DESTINATION ${CMAKE_INSTALL_DATADIR}/cmake/Memprove)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The memprove developers")
set(CPACK_PACKAGE_DESCRIPTION "Proves a program free of memory errors for all inputs, or shows an
execution that has one.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What shlibdeps cannot see: a child process, the headers that it reads, and a dlopen.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "clang-19, libc6-dev, libz3-4")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "graphviz, libclang-rt-19-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gcc-multilib, bash-completion")
include(CPack)
