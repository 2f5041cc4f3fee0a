#pragma once

#include "CutCell/Conditioning/JudgedMesh.h"

// How far a change takes the mesh's surfaces from the geometry, in sizes of a leaf. Along a smooth
// surface, a crease or a junction that is 0. Off a side of the box it is infinite.
namespace kerf::cutcell
{

/// Faces whose normals have a larger dot product are one smooth surface.
double smoothCosineOf(const CutCellOptions& options);

/// Up to this deviation, a change among these faces counts as following the geometry.
double negligibleAmong(const JudgedMesh& mesh, std::span<const Index> faces);

/// `to`, moved onto those sides of the box that `from` lies on.
Vec3 onSidesOf(const Vec3& from, const Vec3& to, const Box& box);

/// Whether that moves it by next to nothing.
bool isNearSidesOf(const Vec3& from, const Vec3& to, const Box& box, const Vec3& leafSize);

/// The surfaces and lines that hold a point.
class PointConstraints
{
public:
  /// `star` is the point's faces.
  PointConstraints(const JudgedMesh& mesh, Index point, const Indices& star);

  /// Of moving the point to one that an edge joins it to.
  [[nodiscard]] double deviationToward(Index to, double smoothCosine, const Vec3& leafSize) const;

private:
  struct SurfaceFace
  {
    Index face;
    std::pair<Material, Material> materials;
    Vec3 normal; ///< Toward the higher material, or the front of a sheet.
  };

  /// An edge from the point along the rim of a sheet, or between two patches.
  struct LineEdge
  {
    Index to;
    bool isRim;
  };

  void findLines(const Indices& star);
  [[nodiscard]] double deviationOfLines(Index to, double smoothCosine, const Vec3& leafSize) const;
  [[nodiscard]] double deviationOfSurfaces(Index to, double smoothCosine,
                                           const Vec3& leafSize) const;

  const JudgedMesh* m_mesh;
  Index m_point;
  boost::container::small_vector<SurfaceFace, 8> m_faces;
  boost::container::small_vector<LineEdge, 4> m_lines;
};

/// Of making one polygon of two faces of a cell toward the same side.
double deviationOfJoin(const JudgedMesh& mesh, FaceUse a, FaceUse b, double smoothCosine,
                       const Vec3& leafSize);

} // namespace kerf::cutcell
