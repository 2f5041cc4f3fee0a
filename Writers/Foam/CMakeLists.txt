kerf_add_library(foam kerf_quality kerf_text)
