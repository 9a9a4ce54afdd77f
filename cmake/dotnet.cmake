# Compiles the models of the .NET framework, which src/front/cil/assembly/model_assembly.c embeds.
find_program(MCS mcs)
if(NOT MCS)
  message(WARNING "Without mcs (Debian: mono-mcs), this memprove will refuse .NET assemblies.")
  return()
endif()

file(GLOB dotnet_models CONFIGURE_DEPENDS models/dotnet/*.cs)
set(model_assembly ${PROJECT_BINARY_DIR}/dotnet_models.dll)
add_custom_command(
  OUTPUT ${model_assembly}
  COMMAND ${MCS} -nostdlib -noconfig -unsafe -optimize+ -warn:0 -langversion:7.2 -target:library
          -runtimemetadataversion:v4.0.30319 -out:${model_assembly} ${dotnet_models}
  DEPENDS ${dotnet_models}
  COMMENT "Compiling the .NET models")
target_sources(memprove_core PRIVATE ${model_assembly})
set_source_files_properties(
  src/front/cil/assembly/model_assembly.c
  PROPERTIES OBJECT_DEPENDS ${model_assembly} COMPILE_DEFINITIONS MODEL_ASSEMBLY="${model_assembly}")
