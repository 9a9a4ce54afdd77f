# Compiles each model to bitcode, for 32-bit and 64-bit pointers, and embeds all of it together
# with memprove.h. The kernel's models are for 64 bits only. Their text is embedded too, to be
# compiled for other targets when one is met; src/front/llvm/compile_model.c repeats the flags.
file(GLOB_RECURSE model_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/models models/*.c)
file(GLOB_RECURSE model_texts CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     models/*.c models/*.h include/*.h)
set(model_folder ${PROJECT_BINARY_DIR}/models)

set(model_flags -std=gnu11 -g -O0 -fno-builtin -Xclang -disable-llvm-passes
    -Xclang -fsanitize-address-use-after-scope -D__MEMPROVE__ -I${PROJECT_SOURCE_DIR}/models
    -fdebug-compilation-dir=. -Wall -Wextra $<$<BOOL:${MEMPROVE_WERROR}>:-Werror>)

# The sanitized build has the same models. A base folder would change the names of their files.
if(CCACHE)
  set(model_launcher env CCACHE_BASEDIR= CCACHE_NOHASHDIR=1 ${CCACHE})
endif()

set(model_bitcode)
foreach(source ${model_sources})
  get_filename_component(library ${source} DIRECTORY)
  file(MAKE_DIRECTORY ${model_folder}/${library})
  foreach(width 32 64)
    if(width EQUAL 32 AND source MATCHES "^linux/")
      continue()
    endif()
    set(output ${model_folder}/${source}.${width}.bc)
    add_custom_command(
      OUTPUT ${output}
      COMMAND ${model_launcher} ${CLANG} --target=x86_64-linux-gnu -m${width} ${model_flags} -MD -MF ${output}.d -c -emit-llvm
              -ffile-prefix-map=${PROJECT_SOURCE_DIR}/= -I${PROJECT_SOURCE_DIR}/include
              ${PROJECT_SOURCE_DIR}/models/${source} -o ${output}
      DEPENDS models/${source}
      DEPFILE ${output}.d
      COMMENT "Compiling the model ${source} for ${width} bits"
      COMMAND_EXPAND_LISTS VERBATIM)
    list(APPEND model_bitcode ${output})
  endforeach()
endforeach()

add_custom_command(
  OUTPUT ${model_folder}/embedded.c
  COMMAND ${CMAKE_COMMAND} -DLLVM_NM=${LLVM_NM} -DFOLDER=${model_folder}
          -DHEADER=${PROJECT_SOURCE_DIR}/include/memprove.h "-DFILES=${model_bitcode}"
          "-DSOURCES=${model_texts}"
          -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${model_bitcode} ${model_texts} cmake/embed.cmake
  COMMENT "Embedding the models"
  VERBATIM)
target_sources(memprove_core PRIVATE ${model_folder}/embedded.c)
