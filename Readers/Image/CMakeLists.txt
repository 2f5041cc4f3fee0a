kerf_add_library(image kerf_text)
