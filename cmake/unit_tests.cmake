# Each tests/unit/NAME.c is a cmocka program, built as unit/NAME by the target unit_tests.
# Code that several of them share goes in tests/unit/support/.
find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_LIBRARY)
  return()
endif()

enable_testing()
add_custom_target(unit_tests)

file(GLOB support_sources CONFIGURE_DEPENDS tests/unit/support/*.c)
set(unit_libraries memprove_core ${CMOCKA_LIBRARY})
if(support_sources)
  add_library(unit_support STATIC EXCLUDE_FROM_ALL ${support_sources})
  target_link_libraries(unit_support PUBLIC ${unit_libraries})
  set(unit_libraries unit_support)
endif()

file(GLOB unit_sources CONFIGURE_DEPENDS tests/unit/*.c)
foreach(source ${unit_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(unit_${name} EXCLUDE_FROM_ALL ${source})
  set_target_properties(unit_${name} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY unit)
  target_link_libraries(unit_${name} PRIVATE ${unit_libraries})
  target_compile_definitions(unit_${name} PRIVATE SOURCE_ROOT="${PROJECT_SOURCE_DIR}")
  add_dependencies(unit_tests unit_${name})
  add_test(NAME ${name} COMMAND unit_${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()
