#pragma once

#include "Readers/Gdal/GdalScope.h"

namespace kerf
{

/// Gives GDAL a raster's bytes, and the files beside it that say how to read them, in a folder in
/// memory. Returns the raster's path there.
///
/// GDAL opens some neighbours of a raster with any of its drivers, and some of those follow links
/// to any address. In that folder it finds none but headers, world files, and a mask in TIFF.
std::string holdRasterWithSideFiles(const std::string& path, std::string bytes,
                                    gis::GdalScope& gdal, Progress& progress);

} // namespace kerf
