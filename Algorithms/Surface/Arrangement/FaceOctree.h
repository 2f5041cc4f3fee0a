#pragma once

#include "Core/Progress.h"
#include "Surface/Arrangement/Resolution.h"

#include <tbb/concurrent_vector.h>

namespace kerf::surface
{

/// A point of the finest grid that the octree can have.
using GridPoint = Eigen::Vector3i;

/// Unwinds a triangulation that would take more work than its caller allows.
class WorkLimitReached : public std::exception
{
};

struct OctreeSizes
{
  double spacing;       ///< Of the rays. Cubes may be much smaller where the faces need it.
  double widest;        ///< No wider cube holds surface.
  std::size_t maxCubes; ///< Cubes narrower than `spacing` are made while there are fewer.
  std::optional<double> workLimit; ///< In steps of tapes, over all cubes.
};

/// Cubes in which the faces of a solid are nearly planes. Each knows which faces matter in it.
class FaceOctree
{
public:
  static constexpr int rootWidth = 1 << 19;

  struct Cube
  {
    GridPoint origin;
    int width = 0;
    int firstChild = 0; ///< 0 in a leaf.
    Resolution resolution = Resolution::Resolved;
    Formula formula;              ///< Without faces, the cube provably holds no surface.
    std::vector<LocalFace> faces; ///< Those of the formula.
  };

  /// The solid must lie within `bounds`.
  FaceOctree(const Tape& solid, const Box& bounds, const OctreeSizes& sizes, Progress& progress);

  [[nodiscard]] const std::vector<Face>& faces() const { return m_set.faces; }
  [[nodiscard]] const std::vector<Cube>& cubes() const { return m_cubes; }
  [[nodiscard]] const Cube& leafAt(const Vec3& point) const;

  /// From units of the grid to those of the scene.
  [[nodiscard]] Vec3 placeOf(const Vec3& onGrid) const { return m_origin + m_unit * onGrid; }
  [[nodiscard]] double widthOf(const Cube& cube) const { return m_unit * cube.width; }
  [[nodiscard]] Box boxOf(const Cube& cube) const;

private:
  void inherit(const Cube& parent, Cube& cube);
  void addWork(std::span<const int> parents);
  [[nodiscard]] std::vector<int> cubesToSplit(std::size_t first) const;

  OctreeSizes m_sizes;
  double m_work = 0.0;
  double m_unit;
  Vec3 m_origin;
  FaceSet m_set;
  std::vector<Cube> m_cubes;
  std::vector<int> m_firstChildren; ///< Those of the cubes, close together for a quick descent.
  tbb::concurrent_vector<Tape> m_shorterTapes;
};

} // namespace kerf::surface
