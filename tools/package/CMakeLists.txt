# What `cmake --install` installs, and the Debian package that `cpack` makes of it.
include(GNUInstallDirs)
set(data "${CMAKE_INSTALL_DATADIR}")
set(manual "${CMAKE_INSTALL_MANDIR}/man1")
set(made "${CMAKE_CURRENT_BINARY_DIR}")
set(CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE
    GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

install(TARGETS frond frond_library)
install(FILES ../../src/lib/frond.h TYPE INCLUDE)
# The paths in frond.pc are relative to it, so they hold under any prefix.
file(RELATIVE_PATH PC_TO_PREFIX "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" PC_TO_PREFIX "${PC_TO_PREFIX}")
configure_file(frond.pc.in frond.pc @ONLY)
install(FILES "${made}/frond.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES completion.bash DESTINATION "${data}/bash-completion/completions" RENAME frond)
install(FILES frond.desktop DESTINATION "${data}/applications")
install(FILES frond.png DESTINATION "${data}/icons/hicolor/256x256/apps")
install(FILES frond.xml DESTINATION "${data}/mime/packages")
install(FILES frond-show.service DESTINATION lib/systemd/user)
install(FILES ../../README.md ../../LICENSE TYPE DOC)
install(DIRECTORY ../../docs ../../models TYPE DOC)

# The man page is made while installing, so that building the program alone is enough.
install(CODE "
  execute_process(COMMAND sh \"${CMAKE_CURRENT_SOURCE_DIR}/write-pages\" \"$<TARGET_FILE:frond>\"
                  WORKING_DIRECTORY \"${made}\" RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR \"cannot write the man page\")
  endif()")
install(FILES "${made}/frond.1.gz" DESTINATION "${manual}")
foreach(farm farm-parallel farm-slurm)
  install(PROGRAMS ../${farm} TYPE BIN RENAME frond-${farm})
  install(FILES "${made}/alias.1.gz" DESTINATION "${manual}" RENAME frond-${farm}.1.gz)
endforeach()

install(FILES ../../LICENSE TYPE DOC RENAME copyright COMPONENT debian EXCLUDE_FROM_ALL)
install(FILES lintian-overrides DESTINATION "${data}/lintian/overrides" RENAME frond
        COMPONENT debian EXCLUDE_FROM_ALL)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};frond;ALL;/" "${PROJECT_BINARY_DIR};frond;debian;/")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS ${CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS})
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Frond developers" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION "\
Frond draws iterated function systems whose maps may be applied only in the
orders that an automaton allows, matrices of them, and L-systems. It draws in
2D and 3D and at any zoom: to a picture, to a film, or in a window that you
can fly through. It needs OpenGL 4.3; Mesa's llvmpipe will do. The
package also holds the C library libfrond and its header.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# These are opened at run time, where dpkg-shlibdeps cannot see them: the drivers behind EGL and GLX,
# the X extensions that GLFW looks for, and a font for the window's text.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libegl-mesa0 | libegl-vendor, libgl1, libglx-mesa0 | libglx-vendor, \
libgl1-mesa-dri, libxcursor1, libxi6, libxinerama1, libxrandr2, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg, flam3-palette")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, parallel")
include(CPack)
