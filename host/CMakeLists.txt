# All that is behind kiln.h.
add_library(kiln_library OBJECT
  api/admit.c api/files.c api/instance.c api/options.c api/oven_model.c api/plant_model.c api/result.c
  api/solve.c api/tidy_stage.c
  check/drawing.c check/stated_plan.c check/stated_timetable.c check/verdict.c
  model/account.c model/calendar.c model/error.c model/explode.c model/fold.c model/generate.c
  model/generate_ordered.c model/generate_shapes.c model/generate_shop.c model/hours.c
  model/instance.c model/names.c model/number.c model/objective.c model/plant.c
  model/plant_problem.c model/resolved.c model/result.c model/setting.c model/shifts.c model/shop.c
  model/text.c
  portfolio/engines.c portfolio/events.c portfolio/portfolio.c
  read/bad_rows.c read/benchmark.c read/dates.c read/decisions.c read/headline.c read/job_dates.c
  read/job_shop.c read/json.c read/json_instance.c read/json_keys.c read/json_plant.c
  read/json_schedule.c read/numerals.c read/opl.c read/oven_dzn.c read/plant_plan.c read/read.c
  read/reading.c read/scanner.c read/sides.c read/source.c read/spans.c read/statement.c
  read/syntax.c read/units.c read/wafer_fab.c read/words.c
  read/table/column_units.c read/table/csv.c read/table/date_columns.c read/table/grid.c
  read/table/header.c read/table/heading.c read/table/job_table.c read/table/label.c
  read/table/plan_table.c read/table/preamble.c read/table/quantities.c read/table/setups.c
  read/table/shop_tables.c read/table/spills.c read/table/table.c read/table/table_account.c
  read/table/totals.c read/table/vocabulary.c
  read/xlsx/cell_formats.c read/xlsx/merges.c read/xlsx/package.c read/xlsx/sheet.c
  read/xlsx/workbook.c read/xlsx/xlsx.c
  replan/bundled.c replan/changes.c replan/fixed.c replan/nearest.c replan/old_plan.c
  replan/read_old_plan.c replan/remainder.c replan/repair.c replan/restore.c replan/tidy_near.c
  tidy/batches.c tidy/lateness.c tidy/orders.c tidy/trial.c
  write/axis.c write/benchmark.c write/bounds_chart.c write/changes.c write/chart.c
  write/csv.c write/decisions.c
  write/export.c write/html.c write/inspection.c write/json.c write/json_instance.c
  write/json_text.c write/lanes.c write/late_jobs.c write/load_sheets.c write/markup.c
  write/mip_build.c write/mip_write.c write/output.c write/page.c write/plain_times.c
  write/plan_tables.c write/plant_charts.c write/plant_page.c write/plant_text.c write/report.c
  write/summary.c write/svg.c write/table.c write/verdict.c write/writer_stream.c write/xlsx.c)
target_link_libraries(kiln_library PRIVATE kiln_strict OpenMP::OpenMP_C PkgConfig::FORMATS ${CSV_LIBRARY}
  PUBLIC kiln_kernels kiln_exact)

add_library(kiln_shared SHARED)
add_library(kiln::kiln ALIAS kiln_shared)
target_link_libraries(kiln_shared PRIVATE kiln_library kiln_kernels kiln_gpu kiln_settings)
target_include_directories(kiln_shared INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
# A thread that wakes a GPU may outlive the solve, so the library is never unloaded.
target_link_options(kiln_shared PRIVATE LINKER:-z,nodelete LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(kiln_shared PROPERTIES OUTPUT_NAME kiln EXPORT_NAME kiln LINKER_LANGUAGE CXX
  VERSION ${PROJECT_VERSION} SOVERSION 0 LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The programs have the same code built in, so that they start sooner and need no installed library.
add_library(kiln_static STATIC)
target_link_libraries(kiln_static PUBLIC kiln_library)

add_library(kiln_commands OBJECT
  cli/arguments.c cli/batch.c cli/check.c cli/convert.c cli/devices.c cli/inspect.c cli/main.c
  cli/manual.c cli/outputs.c cli/plant.c cli/progress.c cli/solve.c
  cluster/entry.c cluster/folder.c cluster/inputs.c cluster/job_array.c cluster/node.c
  cluster/reference.c cluster/roll_call.c cluster/shard.c cluster/summary.c)
target_link_libraries(kiln_commands PRIVATE kiln_strict PkgConfig::FORMATS PUBLIC kiln_static)

add_library(kiln_alone OBJECT cluster/alone.c)
target_link_libraries(kiln_alone PRIVATE kiln_strict)
add_executable(kiln_program)
target_link_libraries(kiln_program PRIVATE kiln_commands kiln_alone kiln_gpu kiln_settings)
set_target_properties(kiln_program PROPERTIES OUTPUT_NAME kiln LINKER_LANGUAGE CXX STATIC_CLP ON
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
