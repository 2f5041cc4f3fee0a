#pragma once

#include <string>

class OGRSpatialReference;

// A system is written as its authority's code, such as "EPSG:32633", or if it has none, as WKT.
namespace kerf::gis
{

/// Empty for null.
std::string textOfSystem(const OGRSpatialReference* system);

/// Whether two systems are both known, and give one place different coordinates in the plane.
bool areDifferentSystems(const std::string& a, const std::string& b);

/// The code, or else the name and the projection, for a message.
std::string describeSystem(const std::string& system);

} // namespace kerf::gis
