#include "CutCell/Conditioning/Deviation.h"

namespace kerf::cutcell
{
namespace
{

/// Faces more than 45 degrees apart are never one smooth surface, nor one inner face.
constexpr double widestSmoothCosine = 0.7;

// Planes are meshed exactly, and must stay so. Of a tightly curved surface, the chords of the plain
// cut cells already miss more than this.
constexpr double negligibleOnPlanes = 1e-4;
constexpr double negligibleOnCurves = 0.03;

/// A move whose slope against a face is below this stays in its plane.
constexpr double inPlaneSlope = 1e-6;

/// The sine of half the angle between two normals: the depth of a bevel over its width.
double sharpnessOf(double cosine)
{
  return std::sqrt(std::max(0.0, (1 - cosine) / 2));
}

} // namespace

double smoothCosineOf(const CutCellOptions& options)
{
  return std::max(options.creaseCosine(), widestSmoothCosine);
}

double negligibleAmong(const JudgedMesh& mesh, std::span<const Index> faces)
{
  const auto isCurved = [&](Side side)
  { return side.isPiece() && mesh.pieces[side.index()].isCurved; };
  return std::ranges::any_of(faces, [&](Index face)
                             { return std::ranges::any_of(mesh.faces[face].sides, isCurved); })
           ? negligibleOnCurves
           : negligibleOnPlanes;
}

Vec3 onSidesOf(const Vec3& from, const Vec3& to, const Box& box)
{
  return (from.array() == box.min().array() || from.array() == box.max().array()).select(from, to);
}

bool isNearSidesOf(const Vec3& from, const Vec3& to, const Box& box, const Vec3& leafSize)
{
  return (to - onSidesOf(from, to, box)).cwiseQuotient(leafSize).cwiseAbs().maxCoeff() <=
         negligibleOnPlanes;
}

PointConstraints::PointConstraints(const JudgedMesh& mesh, Index point, const Indices& star)
  : m_mesh(&mesh)
  , m_point(point)
{
  for (const Index face : star)
  {
    const Material behind = mesh.materialOf(mesh.faces[face].sides[0]);
    const Material ahead = mesh.materialOf(mesh.faces[face].sides[1]);
    if (behind != ahead && std::min(behind, ahead) >= 0)
    {
      m_faces.push_back(
        {face, std::minmax(behind, ahead),
         (behind < ahead ? 1.0 : -1.0) * mesh.faceStates[face].geometry.area.normalized()});
    }
  }
}

double PointConstraints::deviationToward(Index to, double smoothCosine, const Vec3& leafSize) const
{
  const Vec3 move = m_mesh->points[to] - m_mesh->points[m_point];
  if (!isNearSidesOf(m_mesh->points[m_point], m_mesh->points[to], m_mesh->frame.box, leafSize))
  {
    return HUGE_VAL;
  }
  boost::container::small_vector<const SurfaceFace*, 8> alongEdge;
  for (const SurfaceFace& face : m_faces)
  {
    if (holds(m_mesh->ringOf(face.face), to))
    {
      alongEdge.push_back(&face);
    }
  }
  // The point stays on a face's surface if the edge lies in a face that is smooth with it.
  double least = 1.0;
  double steepest = 0.0;
  for (const SurfaceFace& face : m_faces)
  {
    double closest = -1.0;
    for (const SurfaceFace* other : alongEdge)
    {
      closest = other->materials == face.materials
                  ? std::max(closest, other->normal.dot(face.normal))
                  : closest;
    }
    least = std::min(least, closest);
    steepest = closest > -1 ? std::max(steepest, std::abs(face.normal.dot(move))) : HUGE_VAL;
  }
  return least >= smoothCosine || steepest <= inPlaneSlope * move.norm()
           ? 0.0
           : sharpnessOf(least) * move.cwiseQuotient(leafSize).norm();
}

double deviationOfJoin(const JudgedMesh& mesh, FaceUse a, FaceUse b, double smoothCosine,
                       const Vec3& leafSize)
{
  const Vec3 first = mesh.outwardArea(a);
  const Vec3 second = mesh.outwardArea(b);
  const Face& face = mesh.faces[a.face()];
  const bool isOnePatch = face.patch == mesh.faces[b.face()].patch;
  if (mesh.across(a) == Side::beyondBox())
  {
    return isOnePatch ? 0.0 : HUGE_VAL;
  }
  const auto inLeaf = [&](const Vec3& area) -> Vec3
  { return area.cwiseProduct(leafSize) / leafSize.prod(); };
  if (!mesh.isOnSurface(face))
  {
    return inLeaf(first).normalized().dot(inLeaf(second).normalized()) > widestSmoothCosine
             ? 0.0
             : HUGE_VAL;
  }
  const double cosine = first.normalized().dot(second.normalized());
  const double width = std::sqrt(std::min(inLeaf(first).norm(), inLeaf(second).norm()));
  return cosine >= smoothCosine && isOnePatch ? 0.0
                                              : width * (isOnePatch ? sharpnessOf(cosine) : 1.0);
}

} // namespace kerf::cutcell
