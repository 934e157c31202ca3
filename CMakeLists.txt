cmake_minimum_required(VERSION 3.20)
project(seqcmp LANGUAGES CXX)

option(SEQCMP_SANITIZE "Build with AddressSanitizer, UBSan and Cython's bounds checks" OFF)

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -ftree-vectorize -DNDEBUG")
add_compile_options(-ffp-contract=off)  # a fused multiply-add rounds differently, and only some processors have it
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

if(SEQCMP_SANITIZE)
  set(bounds_checks --bounds-checks)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

add_subdirectory(seqcmp/kernels)

function(add_extension module source)
  string(REPLACE "." "/" path ${module})
  get_filename_component(folder ${path} DIRECTORY)
  get_filename_component(name ${path} NAME)
  Python_add_library(${module} MODULE WITH_SOABI ${source})
  set_target_properties(${module} PROPERTIES OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${folder} DEFINE_SYMBOL "")
  target_include_directories(${module} PRIVATE seqcmp/kernels)
  target_compile_definitions(${module} PRIVATE PY_SSIZE_T_CLEAN)
  target_compile_options(${module} PRIVATE -fno-plt)  # a jump less in each call into Python
  add_dependencies(${module} translate)
  install(TARGETS ${module} DESTINATION ${folder})
endfunction()

# Cython's memoryview support is built once, here, and not into every module. So is the header that all start with.
set(translations ${PROJECT_BINARY_DIR}/seqcmp/_cyutility.cpp)
add_extension(seqcmp._cyutility ${translations})
target_precompile_headers(seqcmp._cyutility PRIVATE tools/extension.h)

# Every module that imports cython is compiled.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} seqcmp/*.py)
file(GLOB_RECURSE declarations CONFIGURE_DEPENDS seqcmp/*.pxd)
foreach(source IN LISTS sources)
  file(STRINGS ${source} imports_cython REGEX "^import cython$")
  if(imports_cython)
    string(REGEX REPLACE "[.]py$" "" path ${source})
    string(REPLACE "/" "." module ${path})
    list(APPEND compiled_sources ${source})
    list(APPEND translations ${PROJECT_BINARY_DIR}/${path}.cpp)
    add_extension(${module} ${PROJECT_BINARY_DIR}/${path}.cpp)
    target_precompile_headers(${module} REUSE_FROM seqcmp._cyutility)
  endif()
endforeach()

# The script finds out which modules have changed, and leaves the others' C++ untouched.
add_custom_command(
  OUTPUT translated
  BYPRODUCTS ${translations}
  COMMAND ${Python_EXECUTABLE} tools/translate.py ${bounds_checks} ${PROJECT_BINARY_DIR} ${compiled_sources}
  COMMAND ${CMAKE_COMMAND} -E touch ${PROJECT_BINARY_DIR}/translated
  DEPENDS tools/translate.py ${compiled_sources} ${declarations}
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  COMMENT "Translating modules with Cython"
  VERBATIM)
add_custom_target(translate DEPENDS translated)

target_link_libraries(seqcmp.kernels.dispatch PRIVATE kernels)

if(SKBUILD_DATA_DIR)
  install(DIRECTORY man/ DESTINATION ${SKBUILD_DATA_DIR}/share/man/man1 FILES_MATCHING PATTERN "*.1")
endif()
