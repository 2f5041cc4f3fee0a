find_package(hwy REQUIRED)
kerf_add_library(scene kerf_core kerf_text hwy::hwy)
# Highway includes this file again for each instruction set.
set_source_files_properties(Batch.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
