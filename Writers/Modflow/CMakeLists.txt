kerf_add_library(modflow kerf_named)
