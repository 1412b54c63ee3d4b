# unit/ and io/ need no OpenGL; gpu/ runs the shaders; lib/ calls the library; cli/ runs the program as
# a user would, and shipping/ installs it and follows its manual. support/ holds plain references to
# compare against.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC frond_engine PkgConfig::CMOCKA)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")

# A sanitizer build leaves these out. Those on zink repeat others, shipping/ is about what users get,
# and the soak measures memory. The long ones measure what gpu_flight, gpu_light, cli_film,
# cli_shards, cli_convert and cli_flame_tone run under the sanitizers.
set(long_names gpu_zoom gpu_light_motion gpu_autopilot gpu_sampling gpu_blocking cli_film_steady
               cli_film_tiles cli_farms cli_light cli_poster cli_variations cli_flame_commands unit_lrifs)
list(JOIN long_names "|" long_names)
set(release_names "_zink$|^shipping_|^(cli_soak|${long_names})$")

# Any error that the driver reports fails the test.
function(add_checked_test name label command)
  set(wrapper "")
  if(FROND_SANITIZE AND name MATCHES "${release_names}")
    return()
  elseif(FROND_SANITIZE)
    set(wrapper sh "${PROJECT_SOURCE_DIR}/tests/sanitized.sh")
  endif()
  if(TARGET ${command})
    set(command "$<TARGET_FILE:${command}>")
  endif()
  add_test(NAME ${name} COMMAND ${wrapper} ${command} ${ARGN})
  set(environment FROND_GL_DEBUG=1 "FROND=$<TARGET_FILE:frond>")
  if(label STREQUAL "zink")
    list(APPEND environment GALLIUM_DRIVER=zink LIBGL_ALWAYS_SOFTWARE=1 FROND_TEST_DEVICE=zink)
  endif()
  set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT 600 ENVIRONMENT "${environment}")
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
    endif()
  endforeach()
endfunction()

file(GLOB gpu_support_sources CONFIGURE_DEPENDS gpu/*.c)
list(FILTER gpu_support_sources EXCLUDE REGEX "/test_[^/]*$")
add_library(gpu_support STATIC ${gpu_support_sources})
target_link_libraries(gpu_support PUBLIC test_support frond_app)

add_c_tests(unit test_support)
add_c_tests(io test_support frond_app)
add_c_tests(gpu gpu_support)
# These have an OpenGL loader and a context of their own, as the library's users do.
add_c_tests(lib frond_library glad PkgConfig::CMOCKA PkgConfig::EGL PkgConfig::PNG Threads::Threads m)

foreach(folder cli shipping)
  file(GLOB scripts CONFIGURE_DEPENDS ${folder}/test_*.sh)
  foreach(script IN LISTS scripts)
    get_filename_component(name "${script}" NAME_WE)
    string(REPLACE "test_" "${folder}_" name "${name}")
    add_checked_test(${name} ${folder} sh "${script}")
  endforeach()
endforeach()

add_executable(shader_sources shader_sources.c)
target_link_libraries(shader_sources PRIVATE frond_app)
add_checked_test(shader_sources gpu shader_sources)

# tools/check-drivers runs this, and the scripts in drivers/. They need Debian 13's packages.
add_executable(compile_shaders drivers/compile_shaders.c)
target_link_libraries(compile_shaders PRIVATE frond_app)

# The library's own sources, with allocations that fail on request.
add_executable(lib_memory lib/memory.c ${library_sources})
target_link_libraries(lib_memory PRIVATE test_support)
target_include_directories(lib_memory PRIVATE ../src/lib)
target_link_options(lib_memory PRIVATE LINKER:--wrap=calloc,--wrap=realloc)
add_checked_test(lib_memory lib lib_memory)

add_executable(example_render ../docs/examples/render.c)
target_link_libraries(example_render PRIVATE frond_library)

add_subdirectory(fuzz)
add_subdirectory(../tools/bench.d bench)
