kerf_add_library(domain kerf_core kerf_scene)
