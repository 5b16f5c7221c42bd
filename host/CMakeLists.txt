# The solver behind kiln.h. It reads and writes no file.
add_library(kiln_solver OBJECT
  api.c
  model/error.c model/instance.c model/names.c model/number.c model/options.c model/plan.c
  model/problem.c model/setting.c model/text.c
  solve/crew.c solve/journal.c solve/link.c solve/polish.c solve/polish_ordered.c
  solve/result.c solve/searcher.c solve/sequencers.c solve/solve.c)
target_link_libraries(kiln_solver PRIVATE kiln_strict OpenMP::OpenMP_C PUBLIC kiln_kernels kiln_exact)

add_library(kiln_shared SHARED)
add_library(kiln::kiln ALIAS kiln_shared)
target_link_libraries(kiln_shared PRIVATE kiln_solver kiln_gpu kiln_settings)
target_include_directories(kiln_shared INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_options(kiln_shared PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(kiln_shared PROPERTIES OUTPUT_NAME kiln EXPORT_NAME kiln LINKER_LANGUAGE CXX
  VERSION ${PROJECT_VERSION} SOVERSION 0 LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# What the command adds to it.
add_library(kiln_files STATIC
  model/calendar.c model/faults.c model/generate.c model/generate_ordered.c model/proposal.c solve/selftest.c
  read/benchmark.c read/csv.c read/dates.c read/grid.c read/header.c read/json.c read/json_instance.c
  read/json_schedule.c read/numerals.c read/opl.c read/package.c read/read.c read/scanner.c read/setups.c read/source.c
  read/table.c read/workbook.c read/xlsx.c
  plant/campaign.c plant/charts.c plant/decisions.c plant/dispatch.c plant/explode.c
  plant/manual.c plant/plant.c plant/read_job_shop.c plant/read_plant.c plant/read_schedule.c
  plant/simulate.c plant/solve.c plant/write_page.c plant/write_text.c
  write/benchmark.c write/bounds_chart.c write/csv.c write/html.c write/markup.c write/svg.c
  write/json.c write/mip_build.c write/mip_write.c
  write/output.c write/report.c
  write/summary.c write/table.c)
target_link_libraries(kiln_files PRIVATE kiln_strict PkgConfig::FORMATS ${CSV_LIBRARY} PUBLIC kiln_solver)

add_library(kiln_commands OBJECT
  cluster/entry.c cluster/folder.c cluster/inputs.c cluster/reference.c cluster/summary.c cluster/node.c
  cli/arguments.c cli/batch.c cluster/shard.c cli/check.c cli/convert.c cli/devices.c cli/export.c
  cli/generate.c cli/delivery.c cli/main.c cli/plant.c cli/progress.c cli/solve.c)
target_link_libraries(kiln_commands PRIVATE kiln_strict PkgConfig::FORMATS PUBLIC kiln_files)

add_library(kiln_alone OBJECT cluster/alone.c)
target_link_libraries(kiln_alone PRIVATE kiln_strict)
add_executable(kiln_program)
target_link_libraries(kiln_program PRIVATE kiln_commands kiln_alone kiln_gpu kiln_settings)
set_target_properties(kiln_program PROPERTIES OUTPUT_NAME kiln LINKER_LANGUAGE CXX
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(NOT KILN_MPI STREQUAL "OFF")
  find_package(MPI QUIET COMPONENTS C)
endif()
if(MPI_C_FOUND AND NOT KILN_MPI STREQUAL "OFF")
  add_library(kiln_ranks OBJECT cluster/mpi.c)
  target_link_libraries(kiln_ranks PRIVATE kiln_strict PUBLIC MPI::MPI_C)
  add_executable(kiln-mpi)
  target_link_libraries(kiln-mpi PRIVATE kiln_commands kiln_ranks kiln_gpu kiln_settings)
  set_target_properties(kiln-mpi PROPERTIES LINKER_LANGUAGE CXX RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_dependencies(kiln_program kiln-mpi)
elseif(KILN_MPI STREQUAL "ON")
  message(FATAL_ERROR "KILN_MPI is ON, but no MPI was found")
endif()
