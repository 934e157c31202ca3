# kernel_set.cpp is built once for each instruction set; dispatch.cpp chooses among them at run time.
add_library(kernels STATIC dispatch.cpp)

function(add_kernel_set name)
  add_library(kernels_${name} OBJECT kernel_set.cpp)
  target_compile_definitions(kernels_${name} PRIVATE KERNEL_SET=${name}_kernels)
  # Idle lanes compute on leftovers and may wrap; their results are never read.
  target_compile_options(kernels_${name} PRIVATE -fwrapv -Wall -Wextra ${ARGN})
  if(NOT SEQCMP_SANITIZE)
    target_compile_options(kernels_${name} PRIVATE -O3)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC would follow each loop that it vectorises by a second copy in narrower vectors, for the last few elements.
    target_compile_options(kernels_${name} PRIVATE --param=vect-epilogues-nomask=0)
  endif()
  target_sources(kernels PRIVATE $<TARGET_OBJECTS:kernels_${name}>)
endfunction()

add_kernel_set(portable)

include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__x86_64__ "" SEQCMP_X86_64)
if(SEQCMP_X86_64)
  add_kernel_set(avx2 -mavx2 -mpopcnt)
  add_kernel_set(avx512 -mavx512f -mavx512bw -mavx512vl -mavx512dq -mpopcnt -mprefer-vector-width=512)
endif()
