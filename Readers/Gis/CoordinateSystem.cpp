#include "Readers/Gis/CoordinateSystem.h"

#include "Readers/Gdal/GdalScope.h"
#include "Text/Words.h"

#include <fmt/core.h>
#include <ogr_spatialref.h>

#include <array>

namespace kerf::gis
{
namespace
{

bool isWktSystem(const std::string& text)
{
  return text.find('[') != std::string::npos;
}

/// Without heights. GDAL's general way to read a system would take a file's name or an address too.
bool loadSystem(const std::string& text, OGRSpatialReference& system)
{
  std::string urn = "urn:ogc:def:crs:" + (text == "OGC:CRS84" ? "EPSG:4326" : text);
  urn.insert(urn.rfind(':'), 1, ':');
  const OGRErr error =
    isWktSystem(text) ? system.importFromWkt(text.c_str()) : system.importFromURN(urn.c_str());
  return error == OGRERR_NONE && system.DemoteTo2D(nullptr) == OGRERR_NONE;
}

} // namespace

std::string textOfSystem(const OGRSpatialReference* system)
{
  if (system == nullptr)
  {
    return {};
  }
  const char* authority = system->GetAuthorityName(nullptr);
  const char* code = system->GetAuthorityCode(nullptr);
  if (authority != nullptr && code != nullptr)
  {
    return fmt::format("{}:{}", authority, code);
  }
  // GeoPackage has these two for data in no system.
  if (const char* name = system->GetName();
      name != nullptr && lowerCase(name).starts_with("undefined "))
  {
    return {};
  }
  constexpr std::array<const char*, 3> options = {"FORMAT=WKT2_2019", "MULTILINE=NO", nullptr};
  char* wkt = nullptr;
  system->exportToWkt(&wkt, options.data());
  std::string text = wkt != nullptr ? wkt : "";
  CPLFree(wkt);
  return text;
}

bool areDifferentSystems(const std::string& a, const std::string& b)
{
  if (a.empty() || b.empty() || a == b)
  {
    return false;
  }
  const GdalScope quiet({});
  OGRSpatialReference first;
  OGRSpatialReference second;
  constexpr std::array<const char*, 3> options = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                                  "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS",
                                                  nullptr};
  return !loadSystem(a, first) || !loadSystem(b, second) ||
         first.IsSame(&second, options.data()) == 0;
}

std::string describeSystem(const std::string& system)
{
  const GdalScope quiet({});
  OGRSpatialReference loaded;
  if (!isWktSystem(system) || !loadSystem(system, loaded))
  {
    return isWktSystem(system) ? excerpt(system) : system;
  }
  const char* projection = loaded.GetAttrValue("PROJECTION");
  return fmt::format("{} ({})", excerpt(loaded.GetName() != nullptr ? loaded.GetName() : ""),
                     projection != nullptr ? projection : "no projection");
}

} // namespace kerf::gis
