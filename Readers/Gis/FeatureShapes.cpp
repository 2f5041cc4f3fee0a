#include "Readers/Gis/FeatureShapes.h"

#include <ogr_geometry.h>

namespace kerf::gis
{
namespace
{

Vec3 areaVector(std::span<const Vec3> ring)
{
  Vec3 sum = Vec3::Zero();
  for (std::size_t k = 2; k < ring.size(); ++k)
  {
    sum += (ring[k - 1] - ring[0]).cross(ring[k] - ring[0]);
  }
  return sum;
}

} // namespace

bool FeatureShapes::add(const OGRGeometry& geometry, polygon::Index feature)
{
  const std::size_t pointsBefore = m_points.size();
  m_shellNormal.setZero();
  if (geometry.hasCurveGeometry() == 0)
  {
    addLinear(geometry, feature);
  }
  else if (const OGRGeometryUniquePtr linear{geometry.getLinearGeometry(4)})
  {
    addLinear(*linear, feature);
  }
  return m_points.size() > pointsBefore;
}

polygon::Block FeatureShapes::block(std::string name)
{
  m_featureOfCell = m_lines.features;
  m_featureOfCell.insert(m_featureOfCell.end(), m_faces.features.begin(), m_faces.features.end());
  return {.name = std::move(name),
          .points = m_points,
          .lines = {m_lines.offsets, m_lines.connectivity},
          .faces = {m_faces.offsets, m_faces.connectivity},
          .featureOfCell = m_featureOfCell};
}

void FeatureShapes::addLinear(const OGRGeometry& geometry, polygon::Index feature)
{
  const auto addEach = [&](const auto& parts)
  {
    for (const OGRGeometry* part : parts)
    {
      addLinear(*part, feature);
    }
  };
  const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
  if (type == wkbLineString)
  {
    addCurve(*geometry.toLineString(), feature, m_lines);
  }
  else if (type == wkbPolygon || type == wkbTriangle)
  {
    addPolygon(*geometry.toPolygon(), feature);
  }
  else if (type == wkbPolyhedralSurface || type == wkbTIN)
  {
    addEach(*geometry.toPolyhedralSurface());
  }
  else if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection) != 0)
  {
    addEach(*geometry.toGeometryCollection());
  }
}

void FeatureShapes::addPolygon(const OGRPolygon& rings, polygon::Index feature)
{
  for (const OGRLinearRing* ring : rings)
  {
    const std::span<Id> ids = addCurve(*ring, feature, m_faces);
    Vec3 normal = areaVector(std::span(m_points).last(ids.size()));
    // Heights must not turn a ring over, unless it is upright.
    normal = std::abs(normal.z()) > 1e-3 * normal.norm() ? Vec3(0, 0, normal.z()) : normal;
    if (m_shellNormal.isZero(0))
    {
      m_shellNormal = normal;
    }
    if ((normal.dot(m_shellNormal) < 0) == (ring == rings.getExteriorRing()))
    {
      std::ranges::reverse(ids);
    }
  }
}

std::span<Id> FeatureShapes::addCurve(const OGRSimpleCurve& curve, polygon::Index feature,
                                      Cells& cells)
{
  for (int k = 0; k < curve.getNumPoints(); ++k)
  {
    cells.connectivity.push_back(std::ssize(m_points));
    m_points.emplace_back(curve.getX(k), curve.getY(k), curve.getZ(k));
  }
  if (curve.getNumPoints() > 0)
  {
    cells.offsets.push_back(std::ssize(cells.connectivity));
    cells.features.push_back(feature);
  }
  return std::span(cells.connectivity).last(curve.getNumPoints());
}

} // namespace kerf::gis
