find_package(Boost REQUIRED)
find_package(GDAL REQUIRED)
kerf_add_library(horizon kerf_formats kerf_gdal Boost::headers GDAL::GDAL)
