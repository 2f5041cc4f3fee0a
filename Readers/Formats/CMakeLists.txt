kerf_add_library(formats kerf_text)
