# One VTK module holds the filters, readers and writers. vtk*.h is public and wrapped; the .cpp
# files in Bridge and beside them are their private helpers.
set(folders Bridge Filters Readers Writers)
list(TRANSFORM folders PREPEND "${PROJECT_SOURCE_DIR}/")
foreach(folder IN LISTS folders)
  file(GLOB found CONFIGURE_DEPENDS "${folder}/vtk*.h")
  list(APPEND headers ${found})
  file(GLOB found CONFIGURE_DEPENDS "${folder}/vtk*.cxx" "${folder}/*.cpp")
  list(APPEND sources ${found})
endforeach()

vtk_module_add_module(Kerf::Meshing HEADERS ${headers} SOURCES ${sources})
foreach(folder IN LISTS folders)
  vtk_module_include(Kerf::Meshing PUBLIC "$<BUILD_INTERFACE:${folder}>")
endforeach()
get_property(libraries GLOBAL PROPERTY KERF_LIBRARIES)
vtk_module_link(Kerf::Meshing PRIVATE ${libraries})
kerf_compile_options(Meshing)
set_target_properties(Meshing PROPERTIES UNITY_BUILD_BATCH_SIZE 16)
