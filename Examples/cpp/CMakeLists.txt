cmake_minimum_required(VERSION 3.20)
project(MeshSphere LANGUAGES CXX)

find_package(Kerf 0.1 REQUIRED)
add_executable(MeshSphere MeshSphere.cpp)
target_compile_features(MeshSphere PRIVATE cxx_std_17)
target_link_libraries(MeshSphere PRIVATE Kerf::Meshing)
