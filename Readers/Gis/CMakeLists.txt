find_package(GDAL 3.2 REQUIRED)
kerf_add_library(gis kerf_polygon kerf_gdal GDAL::GDAL)
