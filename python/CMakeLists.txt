# The package has the library and the two programs beside its modules.
if(SKBUILD)
  install(FILES $<TARGET_FILE:kiln_shared> DESTINATION kiln/native RENAME libkiln.so)
  install(TARGETS kiln_program kiln-verify DESTINATION kiln/native)
elseif(KILN_TESTS)
  # The same layout in the build folder, out of links.
  set(package ${CMAKE_CURRENT_BINARY_DIR}/kiln)
  file(MAKE_DIRECTORY ${package})
  file(CREATE_LINK ${PROJECT_BINARY_DIR} ${package}/native SYMBOLIC)
  file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/kiln kiln/*.py)
  foreach(module ${modules})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/kiln/${module} ${package}/${module} SYMBOLIC)
  endforeach()
endif()
