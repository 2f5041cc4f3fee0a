find_library(KERF_GEOS_LIBRARY geos_c REQUIRED)
target_link_libraries(TestPolygon PRIVATE "${KERF_GEOS_LIBRARY}")
