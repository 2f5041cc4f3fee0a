find_library(KERF_GEOS_LIBRARY geos_c REQUIRED)
find_library(KERF_CLIPPER_LIBRARY polyclipping REQUIRED)
add_executable(BenchPolygon Peers.cpp)
target_include_directories(BenchPolygon PRIVATE "${PROJECT_SOURCE_DIR}/Testing/Unit/Polygon")
target_link_libraries(BenchPolygon PRIVATE
  kerf_polygon "${KERF_GEOS_LIBRARY}" "${KERF_CLIPPER_LIBRARY}")
