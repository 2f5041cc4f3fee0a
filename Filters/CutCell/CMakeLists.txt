kerf_add_library(cutcell kerf_core)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64") # Every such processor since 2008 has it.
  target_compile_options(kerf_cutcell PRIVATE -mpopcnt)
endif()
