#include "Readers/Gis/PolygonFile.h"

#include "Core/Error.h"
#include "Polygon/Boolean.h"
#include "Readers/Gdal/GdalScope.h"
#include "Readers/Gis/FeatureShapes.h"
#include "Readers/Gis/Wkt.h"
#include "Text/Encoding.h"
#include "Text/Files.h"

#include <ogrsf_frmts.h>

#include <filesystem>
#include <map>

namespace kerf::gis
{
namespace
{

polygon::Value fieldValue(const OGRFeature& feature, int field)
{
  if (!feature.IsFieldSetAndNotNull(field))
  {
    return {};
  }
  switch (feature.GetFieldDefnRef(field)->GetType())
  {
  case OFTInteger:
  case OFTInteger64:
    return std::int64_t{feature.GetFieldAsInteger64(field)};
  case OFTReal:
    return feature.GetFieldAsDouble(field);
  default:
    return feature.GetFieldAsString(field);
  }
}

std::string coordinateSystemOf(OGRLayer& layer)
{
  const OGRSpatialReference* system = layer.GetSpatialRef();
  const char* authority = system != nullptr ? system->GetAuthorityName(nullptr) : nullptr;
  const char* code = system != nullptr ? system->GetAuthorityCode(nullptr) : nullptr;
  return authority != nullptr && code != nullptr ? fmt::format("{}:{}", authority, code) : "";
}

/// The features of a file, as they are read.
class Collection
{
public:
  Collection(std::string name, Progress& progress)
    : m_name(std::move(name))
    , m_progress(progress)
  {
  }

  /// Returns whether the geometry became a feature.
  bool add(const OGRGeometry* geometry)
  {
    const bool hasShape = geometry != nullptr && m_shapes.add(*geometry, m_count);
    ++(hasShape ? m_count : m_skipped);
    m_progress.check();
    return hasShape;
  }

  void addLayer(OGRLayer& layer, bool nameIt, bool isDrawing)
  {
    noteCoordinateSystem(coordinateSystemOf(layer));
    for (const OGRFeatureUniquePtr& feature : layer)
    {
      if (isDrawing ? addEntity(*feature) : add(feature->GetGeometryRef()))
      {
        for (int field = 0; field < feature->GetFieldCount(); ++field)
        {
          set(feature->GetFieldDefnRef(field)->GetNameRef(), fieldValue(*feature, field));
        }
        if (nameIt)
        {
          set("SourceLayer", layer.GetName());
        }
      }
    }
  }

  void noteCoordinateSystem(const std::string& system)
  {
    if (std::string& known = m_attributes.coordinateSystem; known.empty())
    {
      known = system;
    }
    else if (!system.empty() && system != known)
    {
      m_progress.warn(fmt::format("{} has layers in both {} and {}. Coordinates stay as they are.",
                                  m_name, known, system));
    }
  }

  PolygonFile finish(polygon::OutputForm form)
  {
    if (m_skipped > 0 || m_count == 0)
    {
      m_progress.warn(m_count == 0
                        ? fmt::format("{} holds no polygon.", m_name)
                        : fmt::format("{}: {} of {} features have no outline, and are left out.",
                                      m_name, m_skipped, m_skipped + m_count));
    }
    for (polygon::Attribute& column : m_attributes.columns)
    {
      column.values.resize(m_count);
    }
    m_progress.stage(0.7, 1.0);
    const polygon::ResolveOptions options = {polygon::FillRule::NonZero, form, true};
    return {polygon::resolveFeatures(std::array{m_shapes.block(m_name)}, options, m_progress),
            std::move(m_attributes)};
  }

private:
  /// A drawing has its holes, and even the sides of one outline, as entities of their own. So the
  /// lines of each of its layers make one feature.
  bool addEntity(const OGRFeature& entity)
  {
    const OGRGeometry* geometry = entity.GetGeometryRef();
    if (geometry == nullptr || geometry->getDimension() != 1 || geometry->IsEmpty() != 0)
    {
      return add(geometry);
    }
    const auto [known, isNew] =
      m_featureOfLayer.try_emplace(entity.GetFieldAsString("Layer"), m_count);
    m_shapes.add(*geometry, known->second);
    m_count += isNew ? 1 : 0;
    return isNew;
  }

  /// Sets a value of the newest feature.
  void set(const std::string& name, polygon::Value value)
  {
    std::vector<polygon::Attribute>& columns = m_attributes.columns;
    const auto [column, isNew] = m_columnOfName.try_emplace(name, columns.size());
    if (isNew)
    {
      columns.push_back({name, {}});
    }
    columns[column->second].values.resize(m_count);
    columns[column->second].values.back() = std::move(value);
  }

  std::string m_name;
  Progress& m_progress;
  FeatureShapes m_shapes;
  polygon::Attributes m_attributes;
  std::map<std::string, std::size_t> m_columnOfName;
  std::map<std::string, polygon::Index> m_featureOfLayer;
  polygon::Index m_count = 0;
  polygon::Index m_skipped = 0;
};

/// GDAL is held to one driver, since others follow links to further files and to servers.
std::string driverFor(const std::string& path)
{
  static const std::map<std::string, std::string> drivers = {{".geojson", "GeoJSON"},
                                                             {".json", "GeoJSON"},
                                                             {".shp", "ESRI Shapefile"},
                                                             {".gpkg", "GPKG"},
                                                             {".dxf", "DXF"}};
  const auto found = drivers.find(formatExtension(path));
  if (found == drivers.end())
  {
    throw InputError("{}: the name must end in .geojson, .json, .shp, .gpkg, .dxf or .wkt.", path);
  }
  return found->second;
}

/// A path that GDAL cannot take for an address, or for one of its virtual file systems.
std::string plainPath(const std::string& path)
{
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error))
  {
    throw InputError("Cannot read {}: there is no such file on this computer.", path);
  }
  return "/." + std::filesystem::absolute(path).string();
}

GDALDatasetUniquePtr openDataset(const std::string& path, const std::string& driver,
                                 GdalScope& gdal)
{
  const bool isJson = driver == "GeoJSON";
  const std::string source = isJson ? gdal.hold(readText(path), "map.geojson") : plainPath(path);
  const std::array<const char*, 2> drivers = {driver.c_str(), nullptr};
  const std::array<const char*, 2> options = {isJson ? "DATE_AS_STRING=YES" : nullptr, nullptr};
  GDALDatasetUniquePtr dataset(GDALDataset::Open(source.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY,
                                                 drivers.data(), options.data()));
  gdal.check();
  if (!dataset)
  {
    throw InputError("{} is not in the {} format, or is cut short.", path, driver);
  }
  return dataset;
}

} // namespace

PolygonFile readPolygons(const std::string& path, polygon::OutputForm form, Progress& progress)
{
  if (formatExtension(path) == ".wkt")
  {
    return parseWkt(readBytes(path), path, form, progress);
  }
  const std::string driver = driverFor(path);
  GdalScope gdal(path);
  const GDALDatasetUniquePtr dataset = openDataset(path, driver, gdal);
  Collection collection(path, progress);
  for (OGRLayer* layer : dataset->GetLayers())
  {
    if (layer->GetGeomType() != wkbNone)
    {
      collection.addLayer(*layer, dataset->GetLayerCount() > 1, driver == "DXF");
    }
  }
  gdal.check();
  gdal.passWarningsTo(progress);
  return collection.finish(form);
}

PolygonFile parseWkt(std::string bytes, const std::string& name, polygon::OutputForm form,
                     Progress& progress)
{
  const GdalScope gdal(name);
  Collection collection(name, progress);
  collection.noteCoordinateSystem(forEachWkt(decodeText(std::move(bytes), name), name,
                                             [&](const OGRGeometry& geometry)
                                             { collection.add(&geometry); }));
  gdal.check();
  return collection.finish(form);
}

} // namespace kerf::gis
