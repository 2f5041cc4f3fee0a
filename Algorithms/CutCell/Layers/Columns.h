#pragma once

#include "CutCell/Conditioning/JudgedMesh.h"

namespace kerf::cutcell
{

/// How firmly a column follows its neighbours, where its faces hold it with 1 in all.
inline constexpr double pullOfNeighbours = 0.01;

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
};

/// The points of the layers over one point of a wall. An interface has one column on each side.
struct Column
{
  Index foot;
  Index first = 0; ///< The point of the first layer. Those of the others follow.
  int layers = 0;
  double thickness = 0.0;
  Eigen::Matrix3d freedom;
  Eigen::Matrix3d compliance = Eigen::Matrix3d::Zero(); ///< How its top gives way to a pull.
  Vec3 normal = Vec3::Zero();                           ///< The mean of those of its faces, inward.
  double width = HUGE_VAL;                              ///< Of the smallest leaf at its foot.
  Vec3 way = Vec3::Zero();                              ///< From its foot to its top.
  boost::container::small_vector<Index, 6> cells{};     ///< At its foot, on its side of the wall.
  std::vector<Index> guides{}; ///< Their faces there on surfaces without layers.

  [[nodiscard]] Index pointAt(int level) const
  {
    return level == 0 || layers == 0 ? foot : first + std::min(level, layers) - 1;
  }
  [[nodiscard]] Index top() const { return pointAt(layers); }

  /// The way that is 1 high over each of its faces, and otherwise near to `like`.
  [[nodiscard]] Vec3 unitWayNear(const Vec3& like) const
  {
    return compliance * (normal + pullOfNeighbours * like);
  }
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
  std::vector<Column> columns;     ///< In the order of their feet.
  std::vector<Index> firstColumns; ///< For each point of the mesh, and where the last ones end.
  std::vector<WallFace> faces;
  std::vector<WallCorner> corners; ///< In the order of each face's ring.
  std::vector<double> stacks;      ///< The thickness of each number of layers, in first heights.

  [[nodiscard]] Index columnAt(Index foot, Index cell) const
  {
    Index column = firstColumns[foot];
    while (column + 1 < firstColumns[foot + 1] &&
           std::ranges::count(columns[column].cells, cell) == 0)
    {
      ++column;
    }
    return column;
  }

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

/// Finds the faces that are to have layers, and their columns. A column has no layers where no
/// direction leads away from all its faces.
Wall findWall(JudgedMesh& mesh, const CutCellOptions& options, Progress& progress);

/// Lists the faces and their edges anew, after some were divided. They are in the order of their
/// cells, which does not depend on threads or ranks.
void listFaces(const JudgedMesh& mesh, Wall& wall, Progress& progress);

} // namespace kerf::cutcell
