# Each file that reports carry becomes a list of bytes, NAME.inc, which a source file includes.
file(GLOB embedded_files CONFIGURE_DEPENDS src/report/embedded/* include/memprove.h)
foreach(source ${embedded_files})
  get_filename_component(name ${source} NAME)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  file(READ ${source} digits HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${digits}")
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/embedded/${name}.inc CONTENT "${bytes}\n")
endforeach()
set_source_files_properties(src/report/html.c src/report/reproducer/reproducer.c src/report/reproducer/source.c
                            PROPERTIES INCLUDE_DIRECTORIES ${PROJECT_BINARY_DIR}/embedded)
