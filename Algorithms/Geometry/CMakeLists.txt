kerf_add_library(geometry kerf_core)
