kerf_add_library(gmsh kerf_elements)
