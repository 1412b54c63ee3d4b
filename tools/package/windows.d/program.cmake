# What the program and the library need on Windows, whether they are cross-built or built under MSYS2.
enable_language(RC)
set(here "${CMAKE_CURRENT_LIST_DIR}")
configure_file("${here}/frond.manifest.in" "${generated}/frond.manifest" @ONLY)
configure_file("${here}/frond.rc.in" "${generated}/frond.rc" @ONLY)
target_sources(frond PRIVATE "${generated}/frond.rc")
set_source_files_properties("${generated}/frond.rc" PROPERTIES
                            OBJECT_DEPENDS "${generated}/frond.manifest;${here}/frond.ico")

# The readers of models need the stack that Linux gives. The program exports two names for graphics
# drivers, and its import library must not replace the library's.
target_link_options(frond PRIVATE -static LINKER:--stack,16777216)
set_target_properties(frond PROPERTIES ARCHIVE_OUTPUT_NAME frond_program)
target_link_options(frond_library PRIVATE -static)
set_target_properties(frond_library PROPERTIES PREFIX "")

install(TARGETS frond frond_library RUNTIME DESTINATION . ARCHIVE DESTINATION library)
install(FILES src/lib/frond.h DESTINATION library)
install(FILES README.md LICENSE "${here}/frond-show.cmd" DESTINATION .)
install(DIRECTORY docs models DESTINATION .)
