#include "CutCell/Conditioning/Pulls.h"

namespace kerf::cutcell
{
namespace
{

/// Differences are taken over this share of the distance from the face to its owner's centre.
constexpr double differenceStep = 1e-3;

Pull& pullOn(Pulls& pulls, Index point, Index cell)
{
  const auto found = std::ranges::find(pulls.onPoints, point, &Pull::point);
  return found != pulls.onPoints.end()
           ? *found
           : pulls.onPoints.emplace_back(Pull{point, cell, Vec3::Zero()});
}

/// A point that moves sweeps a share of each of its faces, and that volume draws the centre.
void pullThroughCentre(const JudgedMesh& mesh, Index cell, const Vec3& byCentre,
                       const Vec3& leafSize, Pulls& pulls)
{
  const CellGeometry& geometry = mesh.cellStates[cell].geometry;
  for (const FaceUse use : mesh.usesOf(cell))
  {
    const auto ring = mesh.ringOf(use.face());
    const Vec3 swept = mesh.outwardArea(use).cwiseProduct(leafSize) /
                       (static_cast<double>(ring.size()) * std::abs(geometry.volume) + nearZero);
    const Vec3 middle = mesh.geometryOf(use.face()).centre - geometry.centre;
    for (const Index point : ring)
    {
      const Vec3 where = (2 * middle + (mesh.points[point] - geometry.centre)) / 3;
      pullOn(pulls, point, cell).gradient += byCentre.dot(where) * swept;
    }
  }
}

} // namespace

Pulls pullsOf(const JudgedMesh& mesh, Index face, const Vec3& leafSize, Excess kind)
{
  const auto ring = mesh.ringOf(face);
  const bool isReversed = !mesh.faces[face].sides[0].isPiece();
  const Index owner = mesh.faces[face].sides[isReversed ? 1 : 0].index();
  const Side other = mesh.faces[face].sides[isReversed ? 0 : 1];
  CornerPoints points(mesh.points, ring, isReversed);
  std::array centres = {mesh.cellStates[owner].geometry.centre,
                        mesh.cellStates[other.isPiece() ? other.index() : owner].geometry.centre};
  const bool isPaired = mesh.partnerOf(face) != noFace;
  centres[1] = isPaired ? mesh.centreBeyond(face) : centres[1];
  const Role role = isPaired ? Role::Periodic : mesh.roleOf(mesh.faces[face]);
  const double thinness = mesh.thinnessAt(face);
  const auto excess = [&]
  {
    return mesh.judge.excessOf(faceGeometry(points), points, centres[0],
                               {&centres[1], role, mesh.wallWidthsOf(face), thinness}, kind);
  };

  Pulls pulls = {excess(), {}};
  const double step =
    differenceStep * (mesh.geometryOf(face).centre - centres[0]).cwiseQuotient(leafSize).norm() +
    nearZero;
  const auto gradientBy = [&](Vec3& moved)
  {
    Vec3 gradient;
    for (int axis = 0; axis < 3; ++axis)
    {
      const double before = std::exchange(moved[axis], moved[axis] + step * leafSize[axis]);
      gradient[axis] = (excess() - pulls.excess) / step;
      moved[axis] = before;
    }
    return gradient;
  };
  for (std::size_t k = 0; k < ring.size(); ++k)
  {
    pulls.onPoints.push_back(
      {ring[k], owner, gradientBy(points[isReversed ? ring.size() - 1 - k : k])});
  }
  pullThroughCentre(mesh, owner, gradientBy(centres[0]).cwiseQuotient(leafSize), leafSize, pulls);
  if (other.isPiece())
  {
    pullThroughCentre(mesh, other.index(), gradientBy(centres[1]).cwiseQuotient(leafSize), leafSize,
                      pulls);
  }
  return pulls;
}

} // namespace kerf::cutcell
