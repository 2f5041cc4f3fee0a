#include "Readers/Gis/PolygonFile.h"

#include "Core/Error.h"
#include "Polygon/Boolean.h"
#include "Readers/Gdal/GdalScope.h"
#include "Readers/Gis/CoordinateSystem.h"
#include "Readers/Gis/Drawing.h"
#include "Readers/Gis/FeatureShapes.h"
#include "Readers/Gis/PolygonSource.h"
#include "Readers/Gis/Properties.h"
#include "Readers/Gis/Wkt.h"
#include "Text/Encoding.h"
#include "Text/Files.h"

#include <ogrsf_frmts.h>

#include <map>

namespace kerf::gis
{
namespace
{

/// The features of a file, as they are read.
class Collection
{
public:
  Collection(std::string name, Progress& progress)
    : m_name(std::move(name))
    , m_progress(progress)
    , m_drawing(m_name)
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
    noteCoordinateSystem(textOfSystem(layer.GetSpatialRef()));
    for (const OGRFeatureUniquePtr& feature : layer)
    {
      if (isDrawing ? addEntity(*feature) : add(feature->GetGeometryRef()))
      {
        for (Property& property : propertiesOf(*feature))
        {
          set(std::move(property));
        }
        if (nameIt)
        {
          set({"SourceLayer", std::string(layer.GetName())});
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
    else if (areDifferentSystems(known, system))
    {
      m_progress.warn(fmt::format("{} has layers in both {} and {}. Coordinates stay as they are.",
                                  m_name, describeSystem(known), describeSystem(system)));
    }
  }

  /// Gives the features of a drawing's layers their outlines.
  void closeLines(const std::string& holeLayers)
  {
    for (const Loop& loop : m_drawing.loops(holeLayers, m_progress))
    {
      OGRLineString line;
      for (std::size_t k = 0; k <= loop.points.size(); ++k)
      {
        const Vec3& point = loop.points[k % loop.points.size()];
        line.addPoint(point.x(), point.y(), point.z());
      }
      m_shapes.add(line, m_featureOfLayer[loop.layer]);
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
      column.values.resize(m_count, polygon::Absent());
      column.name +=
        column.isId && m_columnOfName.contains({column.name, false}) ? "OfFeature" : "";
    }
    m_progress.stage(0.7, 1.0);
    const polygon::ResolveOptions options = {polygon::FillRule::NonZero, form, true};
    return {polygon::resolveFeatures(std::array{m_shapes.block(m_name)}, options, m_progress),
            std::move(m_attributes)};
  }

private:
  /// The lines of each layer of a drawing make one feature.
  bool addEntity(const OGRFeature& entity)
  {
    const OGRGeometry* geometry = entity.GetGeometryRef();
    if (geometry == nullptr || geometry->getDimension() != 1 || geometry->IsEmpty() != 0)
    {
      return add(geometry);
    }
    const bool isNew =
      m_drawing.add(*geometry, entity.GetFieldAsString("Layer")) == m_featureOfLayer.size();
    if (isNew)
    {
      m_featureOfLayer.push_back(m_count++);
    }
    return isNew;
  }

  /// Sets a value of the newest feature.
  void set(Property property)
  {
    std::vector<polygon::Attribute>& columns = m_attributes.columns;
    const auto [column, isNew] =
      m_columnOfName.try_emplace({property.name, property.isId}, columns.size());
    if (isNew)
    {
      columns.push_back({property.name, {}, property.isId});
    }
    columns[column->second].values.resize(m_count, polygon::Absent());
    columns[column->second].values.back() = std::move(property.value);
  }

  std::string m_name;
  Progress& m_progress;
  Drawing m_drawing;
  FeatureShapes m_shapes;
  polygon::Attributes m_attributes;
  std::map<std::pair<std::string, bool>, std::size_t> m_columnOfName; ///< By name and `isId`.
  std::vector<polygon::Index> m_featureOfLayer;
  polygon::Index m_count = 0;
  polygon::Index m_skipped = 0;
};

PolygonFile collect(GDALDataset& dataset, const std::string& name, bool isDrawing,
                    const PolygonFileOptions& options, const GdalScope& gdal, Progress& progress)
{
  Collection collection(name, progress);
  for (OGRLayer* layer : dataset.GetLayers())
  {
    if (layer->GetGeomType() != wkbNone)
    {
      collection.addLayer(*layer, dataset.GetLayerCount() > 1, isDrawing);
    }
  }
  gdal.check();
  gdal.passWarningsTo(progress);
  if (isDrawing)
  {
    collection.closeLines(options.holeLayers);
  }
  return collection.finish(options.form);
}

} // namespace

PolygonFile readPolygons(const std::string& path, const PolygonFileOptions& options,
                         Progress& progress)
{
  const PolygonFormat format = polygonFormatOf(path);
  if (format == PolygonFormat::Wkt)
  {
    return parseWkt(readBytes(path), path, options.form, progress);
  }
  GdalScope gdal(path);
  return collect(*openPolygons(path, format, gdal), path, format == PolygonFormat::Dxf, options,
                 gdal, progress);
}

PolygonFile parseDxf(std::string bytes, const std::string& name, const PolygonFileOptions& options,
                     Progress& progress)
{
  GdalScope gdal(name);
  return collect(*openPolygonBytes(std::move(bytes), name, PolygonFormat::Dxf, gdal), name, true,
                 options, gdal, progress);
}

PolygonFile parseGeoJson(std::string bytes, const std::string& name, polygon::OutputForm form,
                         Progress& progress)
{
  GdalScope gdal(name);
  return collect(*openPolygonBytes(std::move(bytes), name, PolygonFormat::GeoJson, gdal), name,
                 false, {form}, gdal, progress);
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
