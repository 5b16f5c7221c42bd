# kiln_clp: Clp, as a shared library. Loading it and LAPACK takes longer than most small solves, so a
# target with the property STATIC_CLP gets their archives instead, where all of those are there.
option(KILN_STATIC_CLP "Link Clp into the programs, so that they start sooner" ON)
add_library(kiln_clp INTERFACE)
target_include_directories(kiln_clp SYSTEM INTERFACE ${CLP_INCLUDE_DIRS})

set(archives -Wl,-Bstatic -lClp -lCoinUtils -llapack -lblas -lgfortran -lquadmath -lbz2 -lz -Wl,-Bdynamic
  -static-libstdc++ -static-libgcc)
include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_INCLUDES ${CLP_INCLUDE_DIRS})
set(CMAKE_REQUIRED_LIBRARIES ${archives})
check_cxx_source_compiles("#include <Clp_C_Interface.h>\nint main() { return Clp_dual(Clp_newModel(), 0); }"
  KILN_HAS_STATIC_CLP)
set(static 0)
if(KILN_STATIC_CLP AND KILN_HAS_STATIC_CLP AND NOT KILN_SANITIZE)
  set(static "$<BOOL:$<TARGET_PROPERTY:STATIC_CLP>>")
endif()
add_library(kiln_clp_traps STATIC ${PROJECT_SOURCE_DIR}/exact/price/clp_traps.c)
target_link_libraries(kiln_clp_traps PRIVATE kiln_strict INTERFACE
  -Wl,--wrap=abort,--wrap=exit,--wrap=__assert_fail,--undefined=run_trapped)
add_library(kiln_clp_archives INTERFACE)
target_link_libraries(kiln_clp_archives INTERFACE kiln_clp_traps ${archives})
target_link_libraries(kiln_clp INTERFACE $<IF:${static},kiln_clp_archives,PkgConfig::CLP>)
unset(CMAKE_REQUIRED_INCLUDES)
unset(CMAKE_REQUIRED_LIBRARIES)
