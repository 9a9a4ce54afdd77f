# LLVM 19's readers, linked statically: loading the shared library takes longer than most proofs.
find_program(LLVM_CONFIG NAMES llvm-config-19 REQUIRED)
find_program(CLANG NAMES clang-19 REQUIRED)
find_program(LLVM_NM NAMES llvm-nm-19 REQUIRED)

function(llvm_config variable)
  execute_process(COMMAND ${LLVM_CONFIG} ${ARGN} OUTPUT_VARIABLE words
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  separate_arguments(words UNIX_COMMAND "${words}")
  set(${variable} ${words} PARENT_SCOPE)
endfunction()

llvm_config(llvm_headers --includedir)
llvm_config(llvm_libraries --link-static --libfiles irreader bitreader core analysis target)

target_include_directories(memprove_core SYSTEM PUBLIC ${llvm_headers})
# The C++ library is static too, for the same reason, but the sanitizers need to replace parts of it.
if(MEMPROVE_SANITIZE)
  set(cxx_library stdc++)
else()
  set(cxx_library -l:libstdc++.a -static-libgcc -Wl,--exclude-libs,ALL)
endif()
target_link_libraries(memprove_core PUBLIC ${llvm_libraries} ${cxx_library} -Wl,--gc-sections
                                           -Wl,--as-needed z zstd m)
