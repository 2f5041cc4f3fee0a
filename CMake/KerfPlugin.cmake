find_package(ParaView REQUIRED)
set(BUILD_SHARED_LIBS ON)

# Where the parts lie, below the build folder and below an installation's prefix alike.
set(KERF_PLUGIN_DESTINATION "${CMAKE_INSTALL_LIBDIR}/plugins/Kerf")
set(KERF_CMAKE_DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/Kerf")
set(KERF_PYTHON_DESTINATION lib/python3/dist-packages)

# ParaView adds the folder of the plugin file as a subdirectory, so it is given a link to the file.
paraview_plugin_scan(
  PLUGIN_FILES "${PROJECT_SOURCE_DIR}/Plugin/paraview.plugin"
  PROVIDES_PLUGINS plugins
  ENABLE_BY_DEFAULT ON)
paraview_plugin_build(
  RUNTIME_DESTINATION "${CMAKE_INSTALL_BINDIR}"
  LIBRARY_DESTINATION "${CMAKE_INSTALL_LIBDIR}"
  LIBRARY_SUBDIRECTORY plugins
  PLUGINS ${plugins})
set(KERF_PLUGIN_DIR "${CMAKE_BINARY_DIR}/${KERF_PLUGIN_DESTINATION}")
