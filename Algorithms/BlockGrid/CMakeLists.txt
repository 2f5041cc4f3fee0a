kerf_add_library(blockgrid kerf_core)
