#include "Readers/Gis/FeatureShapes.h"

#include <ogr_geometry.h>

namespace kerf::gis
{

bool FeatureShapes::add(const OGRGeometry& geometry, polygon::Index feature)
{
  const std::size_t pointsBefore = m_points.size();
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
          .featureOfCell = m_featureOfCell,
          .isHole = m_isHole};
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
    const bool isShell = ring == rings.getExteriorRing();
    if (isShell && ring->getNumPoints() == 0)
    {
      return;
    }
    addCurve(*ring, feature, m_faces);
    m_isHole.resize(m_faces.features.size(), isShell ? 0 : 1);
  }
}

void FeatureShapes::addCurve(const OGRSimpleCurve& curve, polygon::Index feature, Cells& cells)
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
}

} // namespace kerf::gis
