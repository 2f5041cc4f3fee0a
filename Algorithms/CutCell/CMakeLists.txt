kerf_add_library(cutcell kerf_domain kerf_geometry kerf_quality)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64") # Every such processor since 2008 has it.
  target_compile_options(kerf_cutcell PRIVATE -mpopcnt)
endif()
# GCC 12 cannot see that a small_vector's size and its choice of storage go together.
target_compile_options(kerf_cutcell PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overread>)

# As one translation unit it would keep every other core waiting, so each stage is one.
get_target_property(sources kerf_cutcell SOURCES)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME stage)
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${stage}")
endforeach()
set_target_properties(kerf_cutcell PROPERTIES UNITY_BUILD_MODE GROUP)
