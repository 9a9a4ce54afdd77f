# Writes FOLDER/embedded.c, which defines what src/front/llvm/embedded.h declares. The assembler
# includes the files; their hashes are in the text so that a compiler cache sees them change.
function(include_file label path)
  file(MD5 ${path} hash)
  string(APPEND code "/* ${hash} */\n"
         "__asm__(\".pushsection .rodata\\n.balign 8\\n.globl ${label}, ${label}_end\\n\"\n"
         "        \"${label}: .incbin \\\"${path}\\\"\\n${label}_end: .byte 0\\n.popsection\");\n"
         "extern const char ${label}[], ${label}_end[];\n")
  set(code "${code}" PARENT_SCOPE)
endfunction()

set(code "#include \"front/llvm/embedded.h\"\n\n")
include_file(embedded_header ${HEADER})
get_filename_component(headers ${HEADER} DIRECTORY)
include_file(embedded_cprover_header ${headers}/cprover.h)
include_file(embedded_klee_header ${headers}/klee/klee.h)

set(rows "")
foreach(path ${FILES})
  file(RELATIVE_PATH name ${FOLDER} ${path})
  string(MAKE_C_IDENTIFIER "embedded_${name}" label)
  include_file(${label} ${path})
  execute_process(COMMAND ${LLVM_NM} --defined-only --extern-only --just-symbol-name ${path}
                  OUTPUT_VARIABLE symbols COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\n" "\\0" symbols "${symbols}")
  string(REGEX REPLACE "^(.*)\\.([0-9]+)\\.bc$" "\"\\1\", \\2" name_and_width ${name})
  set(platform NULL)
  if(name MATCHES "^(linux)/")
    set(platform "\"${CMAKE_MATCH_1}\"")
  endif()
  string(APPEND rows "    {${name_and_width}, ${platform}, ${label}, ${label}_end, \"${symbols}\"},\n")
endforeach()

set(source_rows "")
foreach(path ${SOURCES})
  string(MAKE_C_IDENTIFIER "embedded_text_${path}" label)
  include_file(${label} ${headers}/../${path})
  string(APPEND source_rows "    {\"${path}\", ${label}},\n")
endforeach()
string(APPEND code "\nconst embedded_source embedded_sources[] = {\n${source_rows}    {0}};\n")

file(WRITE ${FOLDER}/embedded.c "${code}\nconst embedded_model embedded_models[] = {\n${rows}    {0}};\n")
