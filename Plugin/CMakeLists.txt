file(GLOB proxies CONFIGURE_DEPENDS *.xml)
paraview_add_plugin(Kerf
  VERSION "${PROJECT_VERSION}"
  MODULES Kerf::Meshing
  MODULE_FILES "${CMAKE_CURRENT_SOURCE_DIR}/Module/vtk.module"
  SERVER_MANAGER_XML ${proxies})
