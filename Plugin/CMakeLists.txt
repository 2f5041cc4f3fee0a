file(GLOB proxies CONFIGURE_DEPENDS *.xml)
if(PARAVIEW_USE_QT)
  paraview_plugin_add_property_widget(KIND GROUP_WIDGET TYPE KerfBounds CLASS_NAME pqBoundsWidget
    INTERFACES interfaces SOURCES interface_sources)
  set(gui UI_INTERFACES ${interfaces} UI_RESOURCES Icons/Icons.qrc
    SOURCES pqBoundsWidget.cxx ${interface_sources})
  set_source_files_properties(pqBoundsWidget.cxx PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()

paraview_add_plugin(Kerf
  VERSION "${PROJECT_VERSION}"
  MODULES Kerf::Meshing
  MODULE_FILES "${CMAKE_CURRENT_SOURCE_DIR}/Module/vtk.module"
  MODULE_INSTALL_EXPORT Kerf
  MODULE_ARGS
    CMAKE_DESTINATION "${KERF_CMAKE_DESTINATION}"
    HEADERS_DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/kerf"
  SERVER_MANAGER_XML ${proxies}
  ${gui})
if(PARAVIEW_USE_QT)
  target_link_libraries(Kerf PRIVATE ParaView::pqApplicationComponents)
endif()
set(glue Kerf vtkKerfCS)

if(PARAVIEW_USE_PYTHON)
  vtk_module_wrap_python(
    MODULES Kerf::Meshing
    TARGET KerfPython
    PYTHON_PACKAGE kerf
    MODULE_DESTINATION "${KERF_PYTHON_DESTINATION}"
    LIBRARY_DESTINATION "${KERF_PLUGIN_DESTINATION}"
    INSTALL_HEADERS OFF)
  configure_file(Python/__init__.py
    "${CMAKE_BINARY_DIR}/${KERF_PYTHON_DESTINATION}/kerf/__init__.py" COPYONLY)
  install(FILES Python/__init__.py DESTINATION "${KERF_PYTHON_DESTINATION}/kerf")
  list(APPEND glue vtkKerfPython)
endif()

# Wrappers and panels only pass calls on, so optimising them would buy nothing.
set_property(TARGET ${glue} APPEND PROPERTY COMPILE_OPTIONS -O0)
set_property(TARGET ${glue} PROPERTY UNITY_BUILD_BATCH_SIZE 0)
