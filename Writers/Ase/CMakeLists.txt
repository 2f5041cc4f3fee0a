kerf_add_library(ase kerf_core kerf_text)
