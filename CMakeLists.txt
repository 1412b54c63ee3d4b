cmake_minimum_required(VERSION 3.18)
project(frond VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "GPU renderer for fractals that are described by languages")

option(FROND_WERROR "Treat warnings as errors" OFF)
option(FROND_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(FROND_TESTS "Build the tests and benchmarks, if cmocka is installed" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
if(WIN32)
  set(system windows)
  set(system_libraries opengl32 gdi32 shell32)
else()
  set(system posix)
  pkg_check_modules(FONTCONFIG REQUIRED IMPORTED_TARGET fontconfig)
  pkg_check_modules(EGL REQUIRED IMPORTED_TARGET egl)
  set(system_libraries PkgConfig::EGL PkgConfig::FONTCONFIG)
endif()
pkg_check_modules(PNG REQUIRED IMPORTED_TARGET libpng zlib)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
pkg_check_modules(EXPAT REQUIRED IMPORTED_TARGET expat)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmp)
pkg_check_modules(FONTS REQUIRED IMPORTED_TARGET freetype2)
pkg_check_modules(EXR REQUIRED OpenEXR>=3.1)
# Only its core is used, which is in C.
set(exr_core ${EXR_LINK_LIBRARIES})
list(FILTER exr_core INCLUDE REGEX OpenEXRCore)
pkg_check_modules(CGLM REQUIRED cglm)
pkg_check_modules(GLFW REQUIRED IMPORTED_TARGET glfw3>=3.3)
pkg_check_modules(IMGUI REQUIRED IMPORTED_TARGET imgui>=1.86)
pkg_check_modules(STB REQUIRED stb)
find_program(GLAD glad REQUIRED)

if(FROND_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -O1 -g1 -UNDEBUG
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
  add_compile_definitions(FROND_SANITIZE) # Clang has no macro of its own for this
endif()

set(generated "${PROJECT_BINARY_DIR}/generated")
add_custom_command(
  OUTPUT "${generated}/src/gl.c" "${generated}/include/glad/gl.h"
  COMMAND "${GLAD}" --quiet --reproducible --api gl:core=4.3 --extensions ""
          --out-path "${generated}" c
  VERBATIM)
add_library(glad STATIC "${generated}/src/gl.c")
target_include_directories(glad SYSTEM PUBLIC "${generated}/include")

add_compile_definitions(_XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64 FROND_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wno-missing-field-initializers
                    -fno-math-errno $<$<BOOL:${FROND_WERROR}>:-Werror>)

if(MINGW)
  add_compile_options(-Wno-float-conversion) # its isfinite and isnan trip this by themselves
endif()

function(embed table pattern)
  file(GLOB files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${pattern}")
  # The list is a dependency too, so that removing a file rebuilds the table.
  file(CONFIGURE OUTPUT "${generated}/${table}.list" CONTENT "${files}")
  add_custom_command(
    OUTPUT "${generated}/${table}.c"
    COMMAND "${CMAKE_COMMAND}" -DTABLE=${table} "-DPATTERN=${PROJECT_SOURCE_DIR}/${pattern}"
            "-DOUTPUT=${generated}/${table}.c" -P "${PROJECT_SOURCE_DIR}/tools/embed.cmake"
    DEPENDS ${files} "${generated}/${table}.list" tools/embed.cmake
    VERBATIM)
endfunction()
embed(embedded_models "models/*.frond")
embed(embedded_playlists "models/*.playlist")
embed(embedded_variations "models/variations/*.frond")
embed(embedded_thumbnails "docs/images/gallery/*.jpg")
embed(embedded_shaders "shaders/*.*")

# The engine is all that the program and the library share. It needs no window.
file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS src/*.c)
list(FILTER engine_sources EXCLUDE REGEX "/src/(app|lib|platform/[a-z]+)/[a-z0-9_/]*\.c$")
file(GLOB system_sources CONFIGURE_DEPENDS src/platform/${system}/*.c)
add_library(frond_engine STATIC ${engine_sources} ${system_sources} "${generated}/embedded_models.c"
            "${generated}/embedded_playlists.c" "${generated}/embedded_shaders.c"
            "${generated}/embedded_variations.c")
target_include_directories(frond_engine PUBLIC src shaders)
target_include_directories(frond_engine SYSTEM PUBLIC ${CGLM_INCLUDE_DIRS}) # only its inline code
target_include_directories(frond_engine SYSTEM PUBLIC ${EXR_INCLUDE_DIRS})
target_link_libraries(frond_engine PUBLIC m glad ${exr_core} PkgConfig::GMP ${system_libraries} PkgConfig::PNG
                      PkgConfig::CJSON PkgConfig::EXPAT PkgConfig::FONTS Threads::Threads)

file(GLOB library_sources CONFIGURE_DEPENDS src/lib/*.c)
add_library(frond_library SHARED ${library_sources})
set_target_properties(frond_library PROPERTIES OUTPUT_NAME frond VERSION ${PROJECT_VERSION} SOVERSION 0)
target_include_directories(frond_library INTERFACE src/lib)
target_link_libraries(frond_library PRIVATE frond_engine)
target_compile_definitions(frond_library PRIVATE FROND_BUILDS_LIBRARY)

file(GLOB_RECURSE app_sources CONFIGURE_DEPENDS src/app/*.c src/app/*.cpp)
list(FILTER app_sources EXCLUDE REGEX "/app/main\.c$")
add_library(frond_app STATIC ${app_sources} "${generated}/embedded_thumbnails.c")
target_include_directories(frond_app SYSTEM PRIVATE ${STB_INCLUDE_DIRS}) # only its headers
target_link_libraries(frond_app PUBLIC frond_engine PkgConfig::GLFW PkgConfig::IMGUI)

add_executable(frond src/app/main.c)
target_link_libraries(frond PRIVATE frond_app)
add_dependencies(frond frond_library) # so that building this one target is enough to install

if(WIN32)
  include(tools/package/windows.d/program.cmake)
  return() # the tests need a POSIX system, and try this build from there
endif()

target_link_options(frond_library PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/src/lib/exports.map")
add_subdirectory(tools/package)

pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
if(FROND_TESTS AND CMOCKA_FOUND)
  enable_testing()
  add_subdirectory(tests)
endif()
