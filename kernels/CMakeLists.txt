add_library(kiln_kernels STATIC cpu/cpu.c cpu/scalar.c dispatch.c
  shop/cutter.c shop/prices.c shop/shop_search.c shop/start.c shop/timeline.c shop/window_task.c
  beam/beam.c beam/beam_engine.c beam/brood.c beam/children.c beam/horizon.c
  bundles.c construct.c polish.c search.c search_engine.c task.c trace.c whole.c windows.c)
target_include_directories(kiln_kernels SYSTEM PRIVATE ${RANDOM123_INCLUDE})
target_link_libraries(kiln_kernels PRIVATE kiln_strict OpenMP::OpenMP_C PUBLIC kiln_core)
set_source_files_properties(cpu/scalar.c PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_sources(kiln_kernels PRIVATE cpu/avx2.c)
  set_source_files_properties(cpu/avx2.c PROPERTIES COMPILE_OPTIONS -mavx2)
endif()

# kiln_gpu is a library of its own so that the tests can put the emulation in its place.
if(NOT KILN_CUDA STREQUAL "OFF")
  include(CheckLanguage)
  check_language(CUDA)
endif()
if(KILN_CUDA STREQUAL "OFF" OR (KILN_CUDA STREQUAL "AUTO" AND NOT CMAKE_CUDA_COMPILER))
  message(STATUS "kiln: building without CUDA")
  add_library(kiln_gpu STATIC cuda/none.c)
  target_link_libraries(kiln_gpu PRIVATE kiln_strict)
  return()
endif()

enable_language(CUDA)
find_package(CUDAToolkit REQUIRED)
# Machine code for each generation that this nvcc knows, and PTX of the newest for those to come.
execute_process(COMMAND ${CMAKE_CUDA_COMPILER} --list-gpu-code OUTPUT_VARIABLE known)
foreach(generation 75 80 86 89 90 100 120)
  if(known MATCHES "sm_${generation}\n")
    list(APPEND architectures ${generation}-real)
    set(newest ${generation})
  endif()
endforeach()
set(KILN_CUDA_ARCHITECTURES ${architectures} ${newest}-virtual CACHE STRING "GPUs to build for")
if(KILN_ONE_GPU)
  list(GET KILN_CUDA_ARCHITECTURES 0 KILN_CUDA_ARCHITECTURES)
endif()
message(STATUS "kiln: building with CUDA for ${KILN_CUDA_ARCHITECTURES}")

add_library(kiln_gpu STATIC cuda/cuda.cu)
set_target_properties(kiln_gpu PROPERTIES
  CUDA_ARCHITECTURES "${KILN_CUDA_ARCHITECTURES}" CUDA_STANDARD 17 CUDA_RUNTIME_LIBRARY None)
target_compile_options(kiln_gpu PRIVATE --threads=0 -Xcompiler=-Wall,-Wextra
  -Xptxas=--warn-on-spills,--warn-on-local-memory-usage
  $<$<BOOL:${KILN_WERROR}>:--Werror=all-warnings -Xptxas=--warning-as-error>)
# The static runtime looks for the driver only when it is asked, so kiln starts without one.
target_link_libraries(kiln_gpu PRIVATE kiln_settings CUDA::cudart_static)
