kerf_add_library(plot3d kerf_text)
