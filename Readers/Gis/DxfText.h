#pragma once

#include <string>
#include <string_view>

namespace kerf::gis
{

bool isBinaryDxf(std::string_view bytes);

/// The same drawing as a text DXF file, which is all that GDAL reads. Numbers keep every bit.
/// Throws InputError, starting with `name`, if the bytes are cut short.
std::string textOfBinaryDxf(std::string_view bytes, const std::string& name);

/// A text drawing as bare pairs of lines, a group code and its value, up to EOF. Throws InputError,
/// with the line, if it is anything else: GDAL would read on out of step, and can then hang.
std::string checkedDxfText(std::string_view text, const std::string& name);

} // namespace kerf::gis
