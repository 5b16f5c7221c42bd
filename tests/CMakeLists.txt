pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET criterion)

add_library(test_support STATIC support/ordered.c support/proofs.c support/rig.c support/shops.c support/small.c ../exact/verify/verify.c)
target_compile_definitions(test_support PRIVATE VERIFY_WITHOUT_MAIN)
target_link_libraries(test_support PUBLIC kiln_settings kiln_static PkgConfig::CRITERION)

file(GLOB suites CONFIGURE_DEPENDS */test_*.c)
foreach(file ${suites})
  string(REGEX REPLACE ".*/test_(.*)\\.c" "\\1" suite ${file})
  add_executable(test_${suite} ${file})
  target_compile_options(test_${suite} PRIVATE -O1)
  target_link_libraries(test_${suite} PRIVATE test_support kiln_static kiln_kernels kiln_gpu)
endforeach()
target_link_options(test_price PRIVATE LINKER:--wrap=lp_solve)
target_link_libraries(test_pricing PRIVATE kiln_clp_traps)

add_executable(callers host/callers.c)
target_link_libraries(callers PRIVATE kiln::kiln kiln_settings PkgConfig::FORMATS)

add_library(starve MODULE support/starve.c)
target_compile_definitions(starve PRIVATE _GNU_SOURCE)

# The real CUDA sources, built by the host compiler against emulation/cuda_runtime.h.
find_package(CUDAToolkit QUIET)
function(add_emulation name)
  add_library(${name} STATIC emulation/cuda.cpp emulation/runtime.cpp emulation/threads.cpp
    ../kernels/cuda/wake.c)
  # The program itself stands in for the driver's library.
  target_compile_definitions(${name} PRIVATE DRIVER_LIBRARY=NULL)
  target_include_directories(${name} BEFORE PUBLIC emulation)
  if(CUDAToolkit_FOUND)
    target_include_directories(${name} SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
  else()
    target_include_directories(${name} PRIVATE emulation/no_toolkit)
  endif()
  target_compile_options(${name} PRIVATE -O1 -g ${ARGN})
  target_link_options(${name} INTERFACE ${ARGN})
  target_link_libraries(${name} PUBLIC kiln_settings ${CMAKE_DL_LIBS})
endfunction()

function(add_parity name emulation)
  add_executable(${name} kernels/parity.c)
  target_link_libraries(${name} PRIVATE kiln_static kiln_kernels ${emulation})
endfunction()

add_emulation(emulation)
target_compile_definitions(emulation PRIVATE WALK_HAS_WARP_REDUCE)
add_executable(kiln-emulated)
target_link_libraries(kiln-emulated PRIVATE kiln_commands kiln_alone emulation)
if(TARGET kiln_ranks)
  add_executable(kiln-emulated-mpi)
  target_link_libraries(kiln-emulated-mpi PRIVATE kiln_commands kiln_ranks emulation)
endif()

if(NOT KILN_SANITIZE)
  # For tools/kernel-report.
  add_emulation(emulation_counted)
  target_sources(emulation_counted PRIVATE emulation/counts.cpp)
  target_compile_definitions(emulation_counted PRIVATE WALK_HAS_WARP_REDUCE EMULATION_COUNTS)
  set_source_files_properties(emulation/cuda.cpp PROPERTIES
    COMPILE_OPTIONS $<$<BOOL:$<TARGET_PROPERTY:COUNTS>>:-fsanitize-coverage=trace-pc>)
  set_target_properties(emulation_counted PROPERTIES COUNTS ON EXCLUDE_FROM_ALL ON)
  add_executable(kiln-counted EXCLUDE_FROM_ALL)
  target_link_libraries(kiln-counted PRIVATE kiln_commands kiln_alone emulation_counted)

  add_emulation(emulation_address -Og -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_parity(parity_address emulation_address)
  add_emulation(emulation_thread -fsanitize=thread)
  target_compile_definitions(emulation_thread PRIVATE WALK_HAS_WARP_REDUCE)
  add_parity(parity_thread emulation_thread)
endif()

# pytest runs all of the above, and the tests of the command line.
add_test(NAME all COMMAND /usr/bin/python3 -B -m pytest WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(all PROPERTIES ENVIRONMENT KILN_BUILD=${PROJECT_BINARY_DIR})
