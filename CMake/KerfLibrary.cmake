# Adds every folder directly below the given ones that has a CMakeLists.txt.
function(kerf_add_folders)
  foreach(parent IN LISTS ARGN)
    file(GLOB lists CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/${parent}/*/CMakeLists.txt")
    foreach(list IN LISTS lists)
      get_filename_component(folder "${list}" DIRECTORY)
      add_subdirectory("${folder}")
    endforeach()
  endforeach()
endfunction()

# The compiler settings of all Kerf's own source.
function(kerf_compile_options target)
  # Without contraction an expression rounds alike wherever it is inlined. Neighbouring cells,
  # threads and ranks rely on that, and so do the error bounds of the predicates.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -ffp-contract=off -fno-math-errno)
  if(KERF_WARNINGS_AS_ERRORS)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# kerf_add_library(<name> <dependency>...)
# Makes the .cpp files in and below the current folder the static library kerf_<name>, which has no
# VTK in it. The plugin links every such library.
function(kerf_add_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(kerf_${name} STATIC ${sources})
  target_include_directories(kerf_${name} PUBLIC
    "${PROJECT_SOURCE_DIR}/Algorithms" "${PROJECT_SOURCE_DIR}")
  target_link_libraries(kerf_${name} PUBLIC ${ARGN})
  set_target_properties(kerf_${name} PROPERTIES
    CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON UNITY_BUILD_BATCH_SIZE 0)
  kerf_compile_options(kerf_${name})
  set_property(GLOBAL APPEND PROPERTY KERF_LIBRARIES kerf_${name})
endfunction()
