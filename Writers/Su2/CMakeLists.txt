kerf_add_library(su2 kerf_elements)
