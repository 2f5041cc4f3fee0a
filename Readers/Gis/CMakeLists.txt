find_package(GDAL 3.2 REQUIRED)
find_package(Boost REQUIRED)
kerf_add_library(gis kerf_polygon kerf_geometry kerf_gdal Boost::headers GDAL::GDAL)
