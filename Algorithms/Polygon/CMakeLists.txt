kerf_add_library(polygon kerf_core)
