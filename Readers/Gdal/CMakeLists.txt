find_package(GDAL 3.2 REQUIRED)
kerf_add_library(gdal kerf_text GDAL::GDAL)
