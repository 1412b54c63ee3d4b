# unit/ and io/ need no OpenGL; gpu/ runs the shaders; cli/ runs the program as a user would, and
# shipping/ installs it and follows its manual. support/ holds plain references to compare against.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC frond_engine PkgConfig::CMOCKA)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")

# A sanitizer build may leave some tests to a Release build, as tools/test has it do. Those on zink
# repeat others, shipping/ is about what users get, and the soak measures memory. The long ones
# measure what gpu_flight, cli_film, cli_shards and cli_convert run under the sanitizers.
set(long_names "gpu_zoom|gpu_autopilot|cli_film_steady|cli_farms|cli_poster|unit_lrifs")
set(release_names "_zink$|^shipping_|^(cli_soak|${long_names})$")
set(FROND_RELEASE_BUILD "" CACHE PATH "Another build, with its target release_tests made")
add_custom_target(release_tests DEPENDS frond)

# The command may name a program of this folder. Any error that the driver reports fails the test.
function(add_checked_test name label command)
  set(build "${PROJECT_BINARY_DIR}")
  set(wrapper "")
  if(FROND_RELEASE_BUILD AND name MATCHES "${release_names}")
    set(build "${FROND_RELEASE_BUILD}")
  elseif(FROND_SANITIZE)
    set(wrapper sh "${PROJECT_SOURCE_DIR}/tests/sanitized.sh")
  endif()
  if(TARGET ${command})
    if(name MATCHES "${release_names}")
      add_dependencies(release_tests ${command})
    endif()
    set(command "${build}/tests/${command}")
  endif()
  add_test(NAME ${name} COMMAND ${wrapper} ${command} ${ARGN})
  set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT 600
                       ENVIRONMENT "FROND_GL_DEBUG=1;FROND=${build}/frond")
endfunction()

function(add_c_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/test_*.c)
  foreach(source IN LISTS sources)
    get_filename_component(name "${source}" NAME_WE)
    string(REPLACE "test_" "${folder}_" name "${name}")
    add_executable(${name} "${source}")
    target_link_libraries(${name} PRIVATE ${ARGN})
    add_checked_test(${name} ${folder} ${name})
    # zink is a second driver, and takes the 64-lane path that real GPUs do.
    if(folder STREQUAL "gpu")
      add_checked_test(${name}_zink zink ${name})
      set_property(TEST ${name}_zink APPEND PROPERTY ENVIRONMENT
                   GALLIUM_DRIVER=zink LIBGL_ALWAYS_SOFTWARE=1 FROND_TEST_DEVICE=zink)
    endif()
  endforeach()
endfunction()

file(GLOB gpu_support_sources CONFIGURE_DEPENDS gpu/*.c)
list(FILTER gpu_support_sources EXCLUDE REGEX "/test_[^/]*$")
add_library(gpu_support STATIC ${gpu_support_sources})
target_link_libraries(gpu_support PUBLIC test_support frond_engine)

add_c_tests(unit test_support)
add_c_tests(io test_support frond_engine)
add_c_tests(gpu gpu_support)

foreach(folder cli shipping)
  file(GLOB scripts CONFIGURE_DEPENDS ${folder}/test_*.sh)
  foreach(script IN LISTS scripts)
    get_filename_component(name "${script}" NAME_WE)
    string(REPLACE "test_" "${folder}_" name "${name}")
    add_checked_test(${name} ${folder} sh "${script}")
  endforeach()
endforeach()

add_executable(shader_sources shader_sources.c)
target_link_libraries(shader_sources PRIVATE frond_engine)
add_checked_test(shader_sources gpu shader_sources)

add_subdirectory(fuzz)
add_subdirectory(../tools/bench.d bench)
