# Lets a CMake project verify itself with `cmake --build build --target memprove`:
#
#     find_package(Memprove REQUIRED)
#     memprove_add_target(OPTIONS --timeout 30)
#
# memprove_add_target([NAME name] [ALL] [ALLOW_UNKNOWN] [TARGETS target...] [OPTIONS option...])
#
#   NAME           the new target; memprove by default
#   ALL            verify in every build
#   ALLOW_UNKNOWN  fail on unsafe only; by default unknown fails too
#   TARGETS        build these first, for the files that they generate; by default, all programs and
#                  libraries of the project
#   OPTIONS        for memprove, which runs in the project's source folder
#
# MEMPROVE_EXECUTABLE names the program. The call may stand anywhere in the project.
if(CMAKE_VERSION VERSION_LESS 3.20)
  message(FATAL_ERROR "memprove's module needs CMake 3.20 or later")
endif()

find_program(MEMPROVE_EXECUTABLE memprove HINTS "${CMAKE_CURRENT_LIST_DIR}/../../../bin"
             DOC "The memory-safety verifier")
if(NOT MEMPROVE_EXECUTABLE)
  set(Memprove_FOUND FALSE)
  set(Memprove_NOT_FOUND_MESSAGE "The program memprove is not installed; set MEMPROVE_EXECUTABLE.")
endif()

function(_memprove_compiled_targets result folder)
  set(found)
  get_property(targets DIRECTORY "${folder}" PROPERTY BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(type ${target} TYPE)
    if(NOT type MATCHES "^(UTILITY|INTERFACE_LIBRARY)$")
      list(APPEND found ${target})
    endif()
  endforeach()
  get_property(folders DIRECTORY "${folder}" PROPERTY SUBDIRECTORIES)
  foreach(inner IN LISTS folders)
    _memprove_compiled_targets(inner_targets "${inner}")
    list(APPEND found ${inner_targets})
  endforeach()
  set(${result} ${found} PARENT_SCOPE)
endfunction()

# Runs once all targets exist. CMAKE_EXPORT_COMPILE_COMMANDS would miss those made before it is set.
function(_memprove_connect name)
  _memprove_compiled_targets(targets "${CMAKE_SOURCE_DIR}")
  get_target_property(needs_all ${name} MEMPROVE_NEEDS_ALL)
  foreach(target IN LISTS targets)
    set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS ON)
    get_target_property(is_excluded ${target} EXCLUDE_FROM_ALL)
    if(needs_all AND NOT is_excluded)
      add_dependencies(${name} ${target})
    endif()
  endforeach()
endfunction()

function(memprove_add_target)
  cmake_parse_arguments(PARSE_ARGV 0 given "ALL;ALLOW_UNKNOWN" NAME "TARGETS;OPTIONS")
  if(DEFINED given_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "memprove_add_target: unknown arguments: ${given_UNPARSED_ARGUMENTS}")
  elseif(NOT MEMPROVE_EXECUTABLE)
    message(FATAL_ERROR "memprove_add_target: memprove is not installed; set MEMPROVE_EXECUTABLE")
  elseif(NOT CMAKE_GENERATOR MATCHES "Makefiles|Ninja")
    message(FATAL_ERROR "memprove_add_target: ${CMAKE_GENERATOR} writes no compile_commands.json")
  endif()
  if(NOT DEFINED given_NAME)
    set(given_NAME memprove)
  endif()
  set(all)
  if(given_ALL)
    set(all ALL)
  endif()
  # The script is fixed, and the command reaches it as arguments.
  set(runner)
  if(given_ALLOW_UNKNOWN)
    set(runner sh -c [["$@" || test $? = 2]] memprove)
  endif()
  add_custom_target(${given_NAME} ${all}
    COMMAND ${runner} "${MEMPROVE_EXECUTABLE}" --project "${CMAKE_BINARY_DIR}"
            --source-root "${CMAKE_SOURCE_DIR}" ${given_OPTIONS}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    COMMENT "Verifying memory safety"
    USES_TERMINAL VERBATIM)
  if(DEFINED given_TARGETS)
    add_dependencies(${given_NAME} ${given_TARGETS})
  else()
    set_target_properties(${given_NAME} PROPERTIES MEMPROVE_NEEDS_ALL ON)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON CACHE BOOL "Write compile_commands.json" FORCE)
  cmake_language(EVAL CODE "cmake_language(DEFER DIRECTORY [==[${CMAKE_SOURCE_DIR}]==]
                                           CALL _memprove_connect [==[${given_NAME}]==])")
endfunction()
