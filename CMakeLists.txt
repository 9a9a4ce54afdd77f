cmake_minimum_required(VERSION 3.20)
file(STRINGS src/report/report.h version_line REGEX "define MEMPROVE_VERSION")
string(REGEX MATCH "[0-9.]+" version "${version_line}")
project(memprove VERSION ${version} LANGUAGES C
        DESCRIPTION "Memory-safety verifier for C, by symbolic memory graphs")

option(MEMPROVE_WERROR "Treat compiler warnings as errors" OFF)
option(MEMPROVE_SANITIZE "Build with ASan, UBSan and the graph's consistency checks" OFF)
set(MEMPROVE_DEBUG_LEVEL 2 CACHE STRING "How much debug information to make, as in -g2")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "Kind of build" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# Assertions stay on: an internal fault is better than a wrong proof.
set(CMAKE_C_FLAGS_RELWITHDEBINFO "-O2 -g${MEMPROVE_DEBUG_LEVEL}")

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_C_COMPILER_LAUNCHER ${CCACHE})
endif()

add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra $<$<BOOL:${MEMPROVE_WERROR}>:-Werror>)
if(MEMPROVE_SANITIZE)
  add_compile_definitions(MEMPROVE_CHECK_CONSISTENCY)
  # Line tables are enough for a sanitizer's report. With -Og they halve the build's time.
  add_compile_options(-Og -g1 -fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
  # LeakSanitizer may crash on the thread-local storage of a library that dlopen loads late.
  link_libraries(-Wl,--push-state,--no-as-needed z3 -Wl,--pop-state)
endif()

find_library(JANSSON_LIBRARY jansson REQUIRED)
find_library(YAML_LIBRARY yaml REQUIRED)
find_library(DW_LIBRARY dw REQUIRED)
find_library(ELF_LIBRARY elf REQUIRED)
find_library(ZLIB_LIBRARY z REQUIRED)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.c)
list(REMOVE_ITEM core_sources ${PROJECT_SOURCE_DIR}/src/cli/main.c)
add_library(memprove_core STATIC ${core_sources})
target_include_directories(memprove_core PUBLIC src)
# In the loop of a sprint, a few branches are predicted better than one indirect jump.
# Z3 is opened with dlopen on first need, which keeps it out of the start-up time.
target_link_libraries(memprove_core PUBLIC ${JANSSON_LIBRARY} ${YAML_LIBRARY} ${DW_LIBRARY}
                                           ${ELF_LIBRARY} ${ZLIB_LIBRARY} ${CMAKE_DL_LIBS} m)

include(cmake/dotnet.cmake)
include(cmake/embedded.cmake)
include(cmake/llvm.cmake OPTIONAL)
include(cmake/models.cmake OPTIONAL)

add_executable(memprove src/cli/main.c)
target_link_libraries(memprove PRIVATE memprove_core)
# The cache tells builds apart by this.
target_link_options(memprove PRIVATE -Wl,--build-id)

include(cmake/unit_tests.cmake)
include(cmake/packaging.cmake)
