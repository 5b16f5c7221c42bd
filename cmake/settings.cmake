# kiln_settings: what all of kiln's code is compiled with. kiln_strict: the source's warnings.
add_library(kiln_settings INTERFACE)
target_include_directories(kiln_settings INTERFACE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(kiln_settings INTERFACE _GNU_SOURCE KILN_VERSION="${PROJECT_VERSION}")
target_link_libraries(kiln_settings INTERFACE Threads::Threads m)
target_link_options(kiln_settings INTERFACE LINKER:--as-needed)
if(KILN_ASSERTIONS)
  # Not for nvcc: an assertion would cost a kernel registers. The emulation runs them instead.
  target_compile_options(kiln_settings INTERFACE $<$<COMPILE_LANGUAGE:C,CXX>:-UNDEBUG>)
endif()
if(KILN_SANITIZE)
  target_compile_options(kiln_settings INTERFACE
    $<$<COMPILE_LANGUAGE:C,CXX>:-fsanitize=${KILN_SANITIZE} -fno-sanitize-recover=all -g>)
  target_link_options(kiln_settings INTERFACE -fsanitize=${KILN_SANITIZE})
endif()

add_library(kiln_strict INTERFACE)
target_link_libraries(kiln_strict INTERFACE kiln_settings)
target_compile_options(kiln_strict INTERFACE
  $<$<COMPILE_LANGUAGE:C,CXX>:-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wvla
                              -Wdouble-promotion $<$<BOOL:${KILN_WERROR}>:-Werror>>
  $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes -Wmissing-prototypes>)
