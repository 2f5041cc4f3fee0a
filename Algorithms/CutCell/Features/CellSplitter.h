#pragma once

#include "CutCell/Cutting/PieceMesh.h"

#include <boost/container/small_vector.hpp>

#include <functional>

namespace kerf::cutcell
{

/// Splits the cells of a conforming mesh along a surface, which it knows by the heights of points
/// above it. A neighbour that stays whole gets the new points and the halves of the face.
class CellSplitter
{
public:
  using Height = std::function<double(const Vec3&)>;
  using Places = boost::container::small_vector<Vec3, 12>;
  using Ring = boost::container::small_vector<Index, 16>;

  CellSplitter(PieceMesh& mesh, const Frame& frame);

  /// Turns to another surface.
  void useSurface(Height height);

  /// 0 if it is as good as on the surface.
  double heightOf(Index point);

  /// Where an edge whose ends lie on different sides meets the surface.
  Vec3 crossingOf(Index a, Index b);

  /// Moves a point to a place on the surface.
  void moveOnto(Index point, const Vec3& place);

  /// Whether these faces have points on both sides of the surface.
  bool straddle(std::span<const FaceUse> faces);

  /// Appends the places where the surface meets the rim of a face.
  void addCrossings(const Face& face, Places& places);

  /// Splits a cell, and returns the new one above the surface. Nothing if the surface does not
  /// leave two proper cells, in which case only some of its faces may have been split,
  /// those on surfaces first.
  std::optional<Index> split(Index cell);

  /// Whether a point was found to lie on the present surface.
  [[nodiscard]] bool isOnSurface(Index point) const
  {
    return point < m_heights.size() && m_heights[point].surface == m_surface &&
           m_heights[point].value == 0;
  }

private:
  struct KnownHeight
  {
    double value = 0.0;
    std::uint32_t surface = 0;
  };

  using Uses = boost::container::small_vector<FaceUse, 24>;

  [[nodiscard]] Ring ringOf(FaceUse use) const;
  [[nodiscard]] Uses usesOf(Index cell) const;
  [[nodiscard]] bool hasEdge(Side side, Index a, Index b) const;
  [[nodiscard]] Vec3 doubledAreaOf(const Ring& ring) const;
  void setRing(Index face, const Ring& ring);
  void setUses(Index cell, const Uses& uses);
  Index addFace(const Ring& ring, const Face& like);
  void splitEdge(Index cell, Index a, Index b);
  bool splitFace(Index face);
  [[nodiscard]] Ring rimOf(const Uses& faces) const;
  [[nodiscard]] bool enclosesVolume(const Uses& faces, const Ring& cap) const;

  PieceMesh& m_mesh;
  const Frame& m_frame;
  double m_width; ///< Of the smallest cell.
  Height m_height;
  std::uint32_t m_surface = 0;
  std::vector<KnownHeight> m_heights;
};

} // namespace kerf::cutcell
