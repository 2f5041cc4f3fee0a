kerf_add_library(foam kerf_named)
