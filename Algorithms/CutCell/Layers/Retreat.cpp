#include "CutCell/Layers/Retreat.h"

namespace kerf::cutcell
{
namespace
{

std::span<FaceUse> usesIn(PieceMesh& mesh, Index cell)
{
  return {mesh.uses.data() + mesh.pieces[cell].firstUse, mesh.pieces[cell].useCount};
}

/// Once a prism has lost all its sides, its base serves the cell above it.
void dropIfFlat(PieceMesh& mesh, Index prism)
{
  if (const auto uses = mesh.usesOf(prism); uses.size() == 2)
  {
    const Side above = mesh.across(uses[1]);
    mesh.faces[uses[0].face()].sides[uses[0].side()] = above;
    std::ranges::replace(usesIn(mesh, above.index()), FaceUse(uses[1].face(), 1 - uses[1].side()),
                         uses[0]);
    mesh.faces[uses[1].face()].size = 0;
    mesh.pieces[prism].useCount = 0;
  }
}

bool standsOnPrism(const PieceMesh& mesh, FaceUse use)
{
  const Side below = mesh.across(use);
  return below.isPiece() && mesh.pieces[below.index()].layer > 0 &&
         mesh.usesOf(below.index())[1].face() == use.face();
}

void dropUse(PieceMesh& mesh, Index cell, FaceUse use)
{
  const auto uses = usesIn(mesh, cell);
  mesh.pieces[cell].useCount =
    static_cast<std::uint16_t>(std::remove(uses.begin(), uses.end(), use) - uses.begin());
}

Indices outwardRing(const PieceMesh& mesh, FaceUse use)
{
  const auto ring = mesh.cornersOf(mesh.faces[use.face()]);
  return use.side() == 0 ? Indices(ring.begin(), ring.end()) : Indices(ring.rbegin(), ring.rend());
}

/// The side of a prism.
struct Strip
{
  FaceUse use;
  Indices ring; ///< Outward, with the top edge from the last corner to the first.
};

Strip stripOf(const PieceMesh& mesh, FaceUse side, FaceUse top)
{
  Indices ring = outwardRing(mesh, side);
  const auto above = mesh.cornersOf(mesh.faces[top.face()]);
  while (!holds(above, ring.front()) || !holds(above, ring.back()))
  {
    std::rotate(ring.begin(), ring.begin() + 1, ring.end());
  }
  return {side, ring};
}

/// Lets a face take in a strip that hangs from one of its edges, between the same cells.
bool takesIn(JudgedMesh& mesh, FaceUse face, const Strip& strip)
{
  const auto patchOf = [&](FaceUse use)
  { return mesh.isOnSurface(mesh.faces[use.face()]) ? mesh.faces[use.face()].patch : -1; };
  if (mesh.across(face) != mesh.across(strip.use) || patchOf(face) != patchOf(strip.use) ||
      mesh.partnerOf(strip.use.face()) != noFace)
  {
    return false;
  }
  Indices ring = outwardRing(mesh, face);
  const auto from = std::ranges::find(ring, strip.ring.front());
  if (from == ring.end() ||
      (from + 1 != ring.end() ? from[1] : ring.front()) != strip.ring.back() ||
      std::any_of(strip.ring.begin() + 1, strip.ring.end() - 1,
                  [&](Index point) { return holds(ring, point); }))
  {
    return false;
  }
  ring.insert(from + 1, strip.ring.begin() + 1, strip.ring.end() - 1);
  Face& entry = mesh.faces[face.face()];
  entry.firstCorner = static_cast<Index>(mesh.corners.extend(ring.size()));
  entry.size = static_cast<Index>(ring.size());
  face.side() == 0 ? std::copy(ring.begin(), ring.end(), &mesh.corners[entry.firstCorner])
                   : std::copy(ring.rbegin(), ring.rend(), &mesh.corners[entry.firstCorner]);
  return true;
}

} // namespace

void dropSideOfPrisms(PieceMesh& mesh, Index face)
{
  mesh.faces[face].size = 0;
  for (const unsigned side : {0U, 1U})
  {
    if (const Side prism = mesh.faces[face].sides[side]; prism.isPiece())
    {
      dropUse(mesh, prism.index(), {face, side});
      dropIfFlat(mesh, prism.index());
    }
  }
}

Index coreAbove(const PieceMesh& mesh, Index cell)
{
  return mesh.pieces[cell].layer == 0 ? cell
                                      : coreAbove(mesh, mesh.across(mesh.usesOf(cell)[1]).index());
}

double areaOnStacks(const JudgedMesh& mesh, Index cell)
{
  double area = 0.0;
  for (const FaceUse use : mesh.usesOf(cell))
  {
    area += standsOnPrism(mesh, use) ? mesh.outwardArea(use).norm() + nearZero : 0.0;
  }
  return area;
}

void absorbStacks(JudgedMesh& mesh, Index cell)
{
  std::vector<FaceUse> uses(mesh.usesOf(cell).begin(), mesh.usesOf(cell).end());
  std::vector<Strip> strips; // From the top down.
  for (FaceUse& base : uses)
  {
    while (standsOnPrism(mesh, base))
    {
      const Index prism = mesh.across(base).index();
      const auto own = mesh.usesOf(prism);
      std::ranges::for_each(own, [&](FaceUse use)
                            { mesh.faces[use.face()].sides[use.side()] = Side::piece(cell); });
      std::transform(own.begin() + 2, own.end(), std::back_inserter(strips),
                     [&](FaceUse side) { return stripOf(mesh, side, own[1]); });
      mesh.faces[std::exchange(base, own[0]).face()].size = 0;
      mesh.pieces[prism].useCount = 0;
    }
  }
  for (const Strip& strip : strips)
  {
    const Side other = mesh.across(strip.use);
    if (other == Side::piece(cell) ||
        std::ranges::any_of(uses, [&](FaceUse use) { return takesIn(mesh, use, strip); }))
    {
      other.isPiece() && other.index() != cell
        ? dropUse(mesh, other.index(), {strip.use.face(), 1 - strip.use.side()})
        : void();
      mesh.faces[strip.use.face()].size = 0;
    }
    else
    {
      uses.push_back(strip.use);
    }
  }
  mesh.pieces[cell].firstUse = static_cast<Index>(mesh.uses.extend(uses.size()));
  mesh.pieces[cell].useCount = static_cast<std::uint16_t>(uses.size());
  mesh.pieces[cell].hasLeafFaces = mesh.pieces[cell].isSmooth = false;
  std::ranges::copy(uses, &mesh.uses[mesh.pieces[cell].firstUse]);
}

} // namespace kerf::cutcell
