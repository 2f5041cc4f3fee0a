#pragma once

#include <functional>
#include <string>

class OGRGeometry;

namespace kerf::gis
{

/// Visits each geometry in decoded text. They are parted by blanks, commas or semicolons, and may
/// be quoted or follow "SRID=n;". A # starts a comment. Returns "EPSG:n" for the last SRID, if any.
/// Throws InputError, with `name` and the line, on anything else.
std::string forEachWkt(const std::string& text, const std::string& name,
                       const std::function<void(const OGRGeometry&)>& visit);

} // namespace kerf::gis
