kerf_add_library(cutcell kerf_core)
