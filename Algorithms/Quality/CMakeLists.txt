kerf_add_library(quality kerf_core)
