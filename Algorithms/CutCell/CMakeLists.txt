kerf_add_library(cutcell kerf_geometry kerf_quality)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64") # Every such processor since 2008 has it.
  target_compile_options(kerf_cutcell PRIVATE -mpopcnt)
endif()
# GCC 12 cannot see that a small_vector's size and its choice of storage go together.
target_compile_options(kerf_cutcell PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overread>)
