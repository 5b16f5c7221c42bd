add_library(kiln_core STATIC
  calendar.c engine.c hints.c incumbent.c instance.c oven_evaluator.c plant_evaluator.c problem.c rules.c
  split_problem.c states.c target.c)
target_link_libraries(kiln_core PRIVATE kiln_strict)
