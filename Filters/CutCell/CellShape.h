#pragma once

#include "CutCell/CellView.h"

namespace kerf::cutcell
{

/// The faces of one cell: those of its pieces, less the ones between them, and with those toward
/// one neighbour joined into polygons. Both cells at a polygon build it alike.
class CellShape
{
public:
  struct Polygon
  {
    Index begin; ///< In `corners`.
    Index size;
    Side other; ///< A piece here is a cell's root.
    std::int32_t patch;
    FaceUse use; ///< Its first face.
    bool isJoined;
    Vec3 area;   ///< Outward.
    Vec3 centre; ///< As OpenFOAM defines it, relative to `origin`.
  };

  explicit CellShape(const CutCellOptions& options);

  void build(const CellView& view, Index root);

  [[nodiscard]] std::span<const Index> cornersOf(const Polygon& polygon) const
  {
    return {m_corners.data() + polygon.begin, polygon.size};
  }
  [[nodiscard]] Vec3 offsetOf(Index point) const { return m_mesh->points[point] - origin; }

  /// The cell's centre as OpenFOAM defines it.
  [[nodiscard]] Vec3 centre() const;

  /// Whether each edge has just two faces. ParaView can slice no other.
  [[nodiscard]] bool isManifold() const;

  Index root = 0;
  Vec3 origin = Vec3::Zero();
  double volume = 0.0;
  std::vector<Polygon> polygons;

private:
  void joinToward(std::size_t first, const CellView& view);
  [[nodiscard]] bool mayJoin(const Polygon& a, const Polygon& b, Joining joining) const;
  bool tryJoin(Polygon& a, const Polygon& b);
  void reverse(Polygon& polygon);
  void startAtBestCorner(Polygon& polygon);
  [[nodiscard]] Vec3 areaOf(Index begin, Index size) const;
  void measure(Polygon& polygon);

  double m_smoothCosine;
  const PieceMesh* m_mesh = nullptr;
  std::vector<Index> m_corners;
  std::vector<Polygon> m_group;
};

} // namespace kerf::cutcell
