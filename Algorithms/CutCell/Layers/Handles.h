#pragma once

#include "CutCell/Layers/Columns.h"

namespace kerf::cutcell
{

/// The ways in which a mesh with stacks can differ from the mesh without. A handle is a point of
/// the core or a whole column, together with its images on the other side of a plane or periodic
/// mesh. It goes by the number of one of its points. The wall's points have none, and so stay.
class Handles
{
public:
  static constexpr Index none = noFace;

  /// `stacked` is as `insertStacks` made it from `core`. Columns whose images differ are dropped.
  Handles(const JudgedMesh& core, const Wall& wall, PieceMesh& stacked, Progress& progress);

  [[nodiscard]] Index of(Index point) const { return m_points[point].handle; }

  /// How much of its handle's move a point makes.
  [[nodiscard]] double shareOf(Index point) const { return m_points[point].share; }

  /// Null in the core.
  [[nodiscard]] const Column* columnOf(Index point) const
  {
    return m_points[point].column != none ? &m_wall.columns[m_points[point].column] : nullptr;
  }

  /// Projects a move onto the directions that keep a handle on the surfaces without layers.
  [[nodiscard]] const Eigen::Matrix3d& freedomOf(Index handle) const
  {
    return m_freedoms[m_points[handle].freedom];
  }

  /// In no order, and with those that are no more.
  [[nodiscard]] std::span<const Index> facesOf(Index handle) const
  {
    return {m_faces.data() + m_starts[handle], m_faces.data() + m_starts[handle + 1]};
  }

  [[nodiscard]] bool isOfCore(Index face) const { return face < m_core.faces.size(); }

  /// Where a point is in the mesh without layers.
  [[nodiscard]] const Vec3& restOf(Index point) const
  {
    return m_core.points[columnOf(point) != nullptr ? columnOf(point)->foot : point];
  }

  void place(PieceMesh& mesh, Index handle, const Vec3& move) const;

  /// Puts a handle's points to rest for good. A column goes, and so do the faces and the prisms
  /// that are left empty.
  void fix(PieceMesh& mesh, Index handle);

private:
  struct Point
  {
    Index handle;
    Index next; ///< Of the same handle.
    Index column;
    Index freedom;
    double share;
  };

  void findFreedoms(Progress& progress);
  std::vector<Index> tieImages(const PieceMesh& stacked);
  void listFaces(const PieceMesh& stacked, Progress& progress);

  const JudgedMesh& m_core;
  const Wall& m_wall;
  Buffer<Point> m_points;
  std::vector<Eigen::Matrix3d> m_freedoms = {Eigen::Matrix3d::Identity()};
  Buffer<std::size_t> m_starts;
  Buffer<Index> m_faces;
};

} // namespace kerf::cutcell
