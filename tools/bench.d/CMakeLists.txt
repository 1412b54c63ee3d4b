# The programs that tools/bench runs: one for each bench_*.c.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bench")
add_custom_target(bench_programs)
file(GLOB sources CONFIGURE_DEPENDS bench_*.c)
foreach(source IN LISTS sources)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE gpu_support)
  add_dependencies(bench_programs ${name})
endforeach()

add_library(signal_fences MODULE signal_fences.c)
set_target_properties(signal_fences PROPERTIES C_VISIBILITY_PRESET default
                      LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bench")
target_link_libraries(signal_fences PRIVATE ${CMAKE_DL_LIBS})
add_dependencies(bench_programs signal_fences)
