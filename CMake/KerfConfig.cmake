# find_package(Kerf) gives the target Kerf::Meshing: Kerf's filters, readers and writers for VTK.
include(CMakeFindDependencyMacro)
enable_language(C) # ParaView's package needs it for MPI and HDF5.
find_dependency(ParaView)
include("${CMAKE_CURRENT_LIST_DIR}/Kerf-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/Kerf-vtk-module-properties.cmake")
