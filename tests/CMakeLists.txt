pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET criterion)

add_library(test_support STATIC support/ordered.c support/proofs.c support/shell.c support/small.c ../exact/verify/verify.c)
target_compile_definitions(test_support PRIVATE VERIFY_WITHOUT_MAIN
  SOURCE_FOLDER="${PROJECT_SOURCE_DIR}" BUILD_FOLDER="${PROJECT_BINARY_DIR}")
target_link_libraries(test_support PUBLIC kiln_settings kiln_files PkgConfig::CRITERION)

file(GLOB suites CONFIGURE_DEPENDS */test_*.c)
foreach(file ${suites})
  string(REGEX REPLACE ".*/test_(.*)\\.c" "\\1" suite ${file})
  add_executable(test_${suite} ${file})
  target_compile_options(test_${suite} PRIVATE -O1)
  target_link_libraries(test_${suite} PRIVATE test_support kiln_files kiln_gpu)
  add_test(NAME ${suite} COMMAND test_${suite} --jobs=1 --verbose=1)
  set_tests_properties(${suite} PROPERTIES TIMEOUT 600)
endforeach()
target_link_options(test_price PRIVATE LINKER:--wrap=lp_solve)

add_library(starve MODULE support/starve.c)
target_compile_definitions(starve PRIVATE _GNU_SOURCE)

# The real CUDA sources, built by the host compiler against emulation/cuda_runtime.h.
find_package(CUDAToolkit QUIET)
function(add_emulation name)
  add_library(${name} STATIC emulation/cuda.cpp emulation/runtime.cpp emulation/threads.cpp)
  target_include_directories(${name} BEFORE PUBLIC emulation)
  if(CUDAToolkit_FOUND)
    target_include_directories(${name} SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
  else()
    target_include_directories(${name} PRIVATE emulation/no_toolkit)
  endif()
  target_compile_options(${name} PRIVATE -O1 -g ${ARGN})
  target_link_options(${name} INTERFACE ${ARGN})
  target_link_libraries(${name} PUBLIC kiln_settings)
endfunction()

function(add_parity name emulation)
  add_executable(${name} kernels/parity.c)
  target_link_libraries(${name} PRIVATE kiln_files ${emulation})
  # Older sanitizer runtimes cannot cope with a recent kernel's address randomisation.
  add_test(NAME ${name} COMMAND setarch -R $<TARGET_FILE:${name}>)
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
  add_test(NAME fuzz COMMAND ${PROJECT_SOURCE_DIR}/tools/fuzz quick)

  add_emulation(emulation_address -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_parity(parity_address emulation_address)
  add_emulation(emulation_thread -fsanitize=thread)
  target_compile_definitions(emulation_thread PRIVATE WALK_HAS_WARP_REDUCE)
  add_parity(parity_thread emulation_thread)

  add_test(NAME missing_barrier COMMAND setarch -R $<TARGET_FILE:parity_thread>)
  set_tests_properties(missing_barrier PROPERTIES TIMEOUT 60
    ENVIRONMENT "KILN_EMULATED_SKIP=ruin.h;TSAN_OPTIONS=halt_on_error=1"
    PASS_REGULAR_EXPRESSION "ThreadSanitizer: data race")
endif()
