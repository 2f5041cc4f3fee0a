#pragma once

#include "CutCell/Conditioning/JudgedMesh.h"

#include <functional>

namespace kerf::cutcell
{

/// Of a wall cell: the thickness of the stack when no height is given.
inline constexpr double defaultThickness = 0.5;

/// Rounds a term, so that a sum of up to some thousands is the same in any order, and so on any
/// rank and thread. Terms must be of about unit size or less.
template <typename Term>
Term forExactSum(const Term& term)
{
  constexpr double offset = 6144.0;
  return (term.array() + offset) - offset;
}

/// The directions in which a point can move and stay on the surfaces that get no layers.
class Guides
{
public:
  void add(const JudgedMesh& mesh, Index face);

  /// Projects a move onto those directions.
  [[nodiscard]] Eigen::Matrix3d freedom() const;

private:
  Eigen::Matrix3d m_normals = Eigen::Matrix3d::Zero();
  Eigen::Array3i m_sidesOfBox = Eigen::Array3i::Zero();
  std::int32_t m_patch = -1;
  int m_count = 0;
  bool m_isOnBorder = false;
  bool m_isPeriodic = false;
};

/// The points of the layers over one point of a wall. An interface has one column on each side.
struct Column
{
  Index foot;
  Index first = 0; ///< The point of the first layer. Those of the others follow.
  int layers = 0;
  double thickness = 0.0;
  Eigen::Matrix3d freedom;
  Eigen::Matrix3d normals = Eigen::Matrix3d::Zero(); ///< The mean of their outer products.
  Vec3 normal = Vec3::Zero();                        ///< The mean of those of its faces, inward.
  Vec3 way = Vec3::Zero();                           ///< From its foot to its top.

  [[nodiscard]] Index pointAt(int level) const
  {
    return level == 0 || layers == 0 ? foot : first + std::min(level, layers) - 1;
  }
  [[nodiscard]] Index top() const { return pointAt(layers); }

  /// The way that is `thickness` high over each of its faces, and otherwise near to `like`.
  [[nodiscard]] Vec3 wayNear(const Vec3& like) const;
};

/// One side of a face that is to have layers.
struct WallFace
{
  FaceUse use;
  Index firstCorner; ///< In `Wall::corners`.
};

/// A corner of such a face, and the edge from there to the next.
struct WallCorner
{
  Index column;
  Index face;           ///< Among the wall's faces.
  Index twin = noFace;  ///< The corner at which the neighbouring wall face has that edge.
  Index guide = noFace; ///< The face without layers that ends at that edge.
};

struct Wall
{
  std::vector<WallFace> faces;
  std::vector<WallCorner> corners; ///< In the order of each face's ring.
  std::vector<Column> columns;
  std::vector<std::pair<Index, Index>> cellsOfColumns; ///< Each column with each cell at its foot.

  [[nodiscard]] std::span<const WallCorner> cornersOf(const JudgedMesh& mesh,
                                                      const WallFace& face) const
  {
    return {&corners[face.firstCorner], mesh.faces[face.use.face()].size};
  }

  /// The column at the other end of a corner's edge.
  [[nodiscard]] Index nextColumn(Index corner) const
  {
    const Index face = corners[corner].face;
    return corners[corner + 1 < corners.size() && corners[corner + 1].face == face
                     ? corner + 1
                     : faces[face].firstCorner]
      .column;
  }
};

/// Finds the faces that are to have layers, and their columns, in the order of `cells`. A column
/// has no layers where no direction leads away from all its faces, or where `isBare` holds at its
/// foot.
Wall findWall(const JudgedMesh& mesh, const Buffer<Index>& cells, const CutCellOptions& options,
              const std::function<bool(const Vec3&)>& isBare);

} // namespace kerf::cutcell
