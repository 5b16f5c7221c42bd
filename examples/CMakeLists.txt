# A project that uses kiln: the installed package, or with -DKILN_GIT=URL a clone of it.
cmake_minimum_required(VERSION 3.22)
project(plan C)

if(KILN_GIT)
  include(FetchContent)
  FetchContent_Declare(kiln GIT_REPOSITORY ${KILN_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(kiln)
else()
  find_package(kiln 0.1 REQUIRED)
endif()

add_executable(plan plan.c)
target_link_libraries(plan PRIVATE kiln::kiln)
add_executable(files files.c)
target_link_libraries(files PRIVATE kiln::kiln)
