add_library(kiln_exact STATIC
  bound/carlier.c bound/levels.c bound/longest_job.c
  cp/cp.c cp/kosch.c cp/model.c cp/pack.c cp/sequence_edd.c
  durations/prover.c durations/split_sweep.c durations/sweep.c durations/whole_children.c
  durations/whole_sweep.c
  plant/choice.c plant/dispatch.c plant/domain_store.c plant/improver.c plant/network.c
  plant/network_build.c plant/orderings.c plant/planner.c plant/propagate.c plant/prover.c
  plant/stock.c plant/time_windows.c
  price/best_batch.c price/branch.c price/certificate.c price/clp.c price/cuts.c price/dense.c
  price/dense_grid.c price/dense_pivot.c price/dive.c price/dive_engine.c price/filter.c price/front.c
  price/generate.c price/guard.cpp price/kinds.c price/lagrangian.c price/lagrangian_pass.c price/lp.c
  price/master.c
  price/price.c price/pricing.c price/root.c price/snapshot.c price/tree.c
  proof/proof.c
  propagators/dual_feasible.c propagators/edges.c propagators/filter.c propagators/machine.c
  propagators/not_first.c
  sequence/conflict.c sequence/engines.c sequence/nogoods.c sequence/prune.c sequence/relax.c
  sequence/sequence.c sequence/setup_jobs.c sequence/setup_matrix.c sequence/tree.c
  shop/floors.c shop/knapsack.c shop/loads.c shop/path_grid.c shop/paths.c shop/paths_engine.c
  shop/shop_tree.c shop/supply.c shop/term_bounds.c)
target_link_libraries(kiln_exact PRIVATE kiln_strict kiln_clp PUBLIC kiln_core)
target_compile_options(kiln_exact PRIVATE
  -fopenmp-simd -ffp-contract=fast -fno-math-errno -fno-trapping-math)
# Clp's exceptions pass through this file on their way to guard.cpp.
set_source_files_properties(price/clp.c PROPERTIES COMPILE_OPTIONS -fexceptions)

add_executable(kiln-verify verify/verify.c)
target_link_libraries(kiln-verify PRIVATE kiln_strict)
set_target_properties(kiln-verify PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
