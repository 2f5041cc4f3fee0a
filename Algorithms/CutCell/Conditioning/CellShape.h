#pragma once

#include "CutCell/Conditioning/CellView.h"
#include "CutCell/Octree/InOrder.h"

namespace kerf::cutcell
{

/// The faces of one cell: those of its pieces, less the ones between them, and with those toward
/// one neighbour joined into polygons. Both cells at a polygon build it alike.
class CellShape
{
public:
  struct Polygon
  {
    Index begin; ///< Of its corners, which run outward.
    Index size;
    Side other; ///< A piece here is a cell's root.
    std::int32_t patch;
    FaceUse use; ///< Its first face.
    int axis;    ///< Of its normal, or `oblique`.
  };

  /// As OpenFOAM defines them. The centre is relative to `origin`.
  struct Measures
  {
    Vec3 area;
    Vec3 centre;
  };

  explicit CellShape(const CutCellOptions& options);

  void build(const CellView& view, Index root);

  [[nodiscard]] std::span<const Index> cornersOf(const Polygon& polygon) const
  {
    return {m_corners.data() + polygon.begin, polygon.size};
  }
  [[nodiscard]] Vec3 offsetOf(Index point) const { return m_mesh->points[point] - origin; }
  [[nodiscard]] Measures measure(const Polygon& polygon) const;

  /// Fills `measures`, and returns the cell's centre as OpenFOAM defines it.
  Vec3 measureAll();

  /// Whether joins have left it hardly any volume, or two faces on the same points.
  [[nodiscard]] bool isCrushed() const;

  Index root = 0;
  Vec3 origin = Vec3::Zero();
  double volume = 0.0;
  bool isCut = false;
  bool isPlain = true; ///< Whether all its pieces are, and no faces were joined across a crease.
  Run<Polygon> polygons;
  Run<Measures> measures;

private:
  struct Sibling
  {
    Polygon polygon;
    Vec3 area;
    double spread;        ///< The sum of its faces' areas.
    std::uint64_t points; ///< At least their bits, to rule out most pairs quickly.
    bool isJoined;
  };

  void addPolygon(FaceUse use, Side other);
  void joinToward(std::size_t first, const CellView& view);
  void joinSiblings(Joining most, bool isInner);
  [[nodiscard]] bool mayJoin(const Sibling& a, const Sibling& b, Joining joining,
                             bool isInner) const;
  bool tryJoin(Polygon& a, const Polygon& b);
  void reverse(const Polygon& polygon);
  void startAtBestCorner(const Polygon& polygon, const Vec3& area);
  [[nodiscard]] Vec3 areaOf(const Polygon& polygon) const;
  [[nodiscard]] Vec3 meanOf(const Polygon& polygon) const;

  double m_smoothCosine;
  const PieceMesh* m_mesh = nullptr;
  double m_pieceVolume = 0.0;
  int m_bentJoins = 0; ///< Of faces that may not lie in one plane.
  Run<Index> m_corners;
  std::vector<Sibling> m_siblings;
};

} // namespace kerf::cutcell
