kerf_add_library(surface kerf_core kerf_scene)
