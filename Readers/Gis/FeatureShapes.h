#pragma once

#include "Polygon/Shapes.h"

class OGRGeometry;
class OGRPolygon;
class OGRSimpleCurve;

namespace kerf::gis
{

/// Gathers the rings and lines of features. Each shell is followed by its holes, which are marked.
class FeatureShapes
{
public:
  /// Returns whether the geometry has any ring or line. Arcs become steps of 4 degrees.
  bool add(const OGRGeometry& geometry, polygon::Index feature);

  /// The view lasts until the next call.
  [[nodiscard]] polygon::Block block(std::string name);

private:
  struct Cells
  {
    std::vector<Id> offsets = {0};
    std::vector<Id> connectivity;
    std::vector<polygon::Index> features;
  };

  void addLinear(const OGRGeometry& geometry, polygon::Index feature);
  void addPolygon(const OGRPolygon& rings, polygon::Index feature);
  void addCurve(const OGRSimpleCurve& curve, polygon::Index feature, Cells& cells);

  std::vector<Vec3> m_points;
  Cells m_lines;
  Cells m_faces;
  std::vector<polygon::Index> m_featureOfCell;
  std::vector<unsigned char> m_isHole; ///< By face.
};

} // namespace kerf::gis
