#include "CutCell/Conditioning/Deviation.h"

namespace kerf::cutcell
{
namespace
{

/// Faces more than 45 degrees apart are never one smooth surface, nor one inner face.
constexpr double widestSmoothCosine = 0.7;

// Planes are meshed exactly, and must stay so. Of a tightly curved surface, the chords of the plain
// cut cells already miss more than this.
constexpr double negligibleOnPlanes = 1e-5;
constexpr double negligibleOnCurves = 0.03;

/// To shift the border between two patches costs this share of what moving a surface does.
constexpr double worthOfBorder = 0.25;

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
  bool mayHaveLines = false;
  for (const Index face : star)
  {
    const Face& entry = mesh.faces[face];
    if (mesh.isOnSurface(entry) && !PieceMesh::isOnBox(entry))
    {
      const Material behind = mesh.materialOf(entry.sides[0]);
      const Material ahead = mesh.materialOf(entry.sides[1]);
      const bool isForward = behind == ahead ? !entry.isReversed : behind < ahead;
      m_faces.push_back({face, std::minmax(behind, ahead),
                         (isForward ? 1.0 : -1.0) * mesh.geometryOf(face).area.normalized()});
      mayHaveLines |= entry.isSheet || entry.patch != mesh.faces[m_faces[0].face].patch;
    }
  }
  if (mayHaveLines)
  {
    findLines(star);
  }
}

void PointConstraints::findLines(const Indices& star)
{
  struct Spoke
  {
    Index to;
    const Face* face;
  };
  boost::container::small_vector<Spoke, 24> spokes;
  for (const Index face : star)
  {
    if (const auto ring = m_mesh->ringOf(face); m_mesh->isOnSurface(m_mesh->faces[face]))
    {
      const std::size_t place = std::ranges::find(ring, m_point) - ring.begin();
      spokes.push_back({ring[(place + 1) % ring.size()], &m_mesh->faces[face]});
      spokes.push_back({ring[(place + ring.size() - 1) % ring.size()], &m_mesh->faces[face]});
    }
  }
  for (const auto& [to, face] : spokes)
  {
    const auto isOther = [&, end = to, own = face](const Spoke& spoke)
    { return spoke.to == end && spoke.face != own; };
    const auto others = std::ranges::count_if(spokes, isOther);
    const Face* other = others == 1 ? std::ranges::find_if(spokes, isOther)->face : nullptr;
    if (others == 0 ||
        (other != nullptr && face->patch < other->patch && !PieceMesh::isOnBox(*other)))
    {
      m_lines.push_back({to, others == 0});
    }
  }
}

/// A line stays where it is if the point moves along it, and it has no corner there.
double PointConstraints::deviationOfLines(Index to, double smoothCosine, const Vec3& leafSize) const
{
  const auto wayTo = [&](Index point) -> Vec3
  { return m_mesh->points[point] - m_mesh->points[m_point]; };
  const Vec3 move = wayTo(to);
  double deviation = 0.0;
  for (const auto& [end, isRim] : m_lines)
  {
    const double cosine = -move.normalized().dot(wayTo(end).normalized());
    const bool followsLine = std::ranges::count(m_lines, to, &LineEdge::to) > 0;
    if (end != to && !(followsLine && cosine >= smoothCosine))
    {
      const double length =
        std::min(move.cwiseQuotient(leafSize).norm(), wayTo(end).cwiseQuotient(leafSize).norm());
      deviation = std::max(deviation, (isRim ? 1.0 : worthOfBorder) *
                                        (followsLine ? sharpnessOf(cosine) * length
                                                     : move.cwiseQuotient(leafSize).norm()));
    }
  }
  return deviation;
}

double PointConstraints::deviationToward(Index to, double smoothCosine, const Vec3& leafSize) const
{
  if (!isNearSidesOf(m_mesh->points[m_point], m_mesh->points[to], m_mesh->frame.box, leafSize))
  {
    return HUGE_VAL;
  }
  return std::max(deviationOfSurfaces(to, smoothCosine, leafSize),
                  m_lines.empty() ? 0.0 : deviationOfLines(to, smoothCosine, leafSize));
}

double PointConstraints::deviationOfSurfaces(Index to, double smoothCosine,
                                             const Vec3& leafSize) const
{
  const Vec3 move = m_mesh->points[to] - m_mesh->points[m_point];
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
    return isOnePatch && mesh.faceStates[a.face()].partner == noFace ? 0.0 : HUGE_VAL;
  }
  if (mesh.frame.isPlane() || face.isSheet != mesh.faces[b.face()].isSheet)
  {
    return HUGE_VAL;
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
