#include "CutCell/Conditioning/Operations.h"

#include "CutCell/Conditioning/CellParts.h"

#include <optional>

namespace kerf::cutcell
{
namespace
{

std::span<const Index> spanOf(const Indices& items)
{
  return {items.data(), items.size()};
}

std::size_t placeOf(std::span<const Index> ring, Index point)
{
  return std::ranges::find(ring, point) - ring.begin();
}

bool holdsAll(std::span<const Index> ring, std::span<const Index> points)
{
  return std::ranges::all_of(points, [&](Index point) { return holds(ring, point); });
}

/// Whether a cell's face runs from one point straight to another, as seen from outside the cell.
bool runsOutward(const JudgedMesh& mesh, FaceUse use, Index from, Index to)
{
  const auto ring = mesh.ringOf(use.face());
  const std::size_t place = placeOf(ring, use.side() == 0 ? from : to);
  return place < ring.size() &&
         ring[place + 1 < ring.size() ? place + 1 : 0] == (use.side() == 0 ? to : from);
}

/// Whether the ends of an edge have a common neighbour with which they form no triangle. Collapsing
/// it would make one edge of two that have different cells or walls between them.
bool wouldFoldEdges(const JudgedMesh& mesh, Index from, const Indices& fromStar, Index into,
                    const Indices& intoStar)
{
  const Indices others = neighboursOf(mesh, into, intoStar);
  return std::ranges::any_of(
    neighboursOf(mesh, from, fromStar),
    [&](Index point)
    {
      return holds(others, point) &&
             std::ranges::none_of(fromStar,
                                  [&](Index face) {
                                    return mesh.faces[face].size == 3 &&
                                           holdsAll(mesh.ringOf(face), std::array{into, point});
                                  });
    });
}

/// Where two faces become one, it keeps the patch of that which parts more.
int weightOfLabel(const JudgedMesh& mesh, FaceUse use)
{
  const Face& face = mesh.faces[use.face()];
  return PieceMesh::isOnBox(face)                                           ? 4
         : mesh.materialOf(face.sides[0]) != mesh.materialOf(face.sides[1]) ? 3
         : !mesh.isOnSurface(face)                                          ? 0
         : mesh.roleOf(face) == Role::Inner                                 ? 1
                                                                            : 2;
}

/// Two faces on the same points have squeezed a cell flat between them. One face is left.
void mergeTwins(Edit& edit, Index first, Index second)
{
  const JudgedMesh& mesh = edit.mesh();
  for (unsigned way = 0; way < 4 && !edit.isRefused(); ++way)
  {
    const FaceUse kept(first, way % 2);
    const FaceUse gone(second, way / 2);
    const Side cell = mesh.faces[first].sides[kept.side()];
    if (!cell.isPiece() || cell != mesh.faces[second].sides[gone.side()])
    {
      continue;
    }
    const auto ring = mesh.ringOf(first);
    for (std::size_t k = 0; k < ring.size(); ++k)
    {
      const Index next = ring[(k + 1) % ring.size()];
      if (!runsOutward(mesh, gone, kept.side() == 0 ? next : ring[k],
                       kept.side() == 0 ? ring[k] : next))
      {
        edit.refuse();
      }
    }
    const Side beyond = mesh.across(gone);
    if (mesh.isOnSurface(mesh.faces[first]) && mesh.isOnSurface(mesh.faces[second]) &&
        beyond != Side::beyondBox() && mesh.across(kept) != Side::beyondBox())
    {
      edit.noteSqueezed(widthOf(mesh, first, cell.index()));
    }
    if (weightOfLabel(mesh, gone) > weightOfLabel(mesh, kept))
    {
      edit.setLabel(kept, gone);
    }
    edit.removeFace(second);
    edit.setSide(kept, beyond);
    return;
  }
  edit.refuse(); // Two walls would touch, and be taken for one inner face.
}

/// Returns the face that gets the second part.
Index divideRing(Edit& edit, Index face, Index a, Index b)
{
  const Face whole = edit.mesh().faces[face];
  const auto ring = edit.mesh().ringOf(face);
  const auto [low, high] = std::minmax({placeOf(ring, a), placeOf(ring, b)});
  Indices rest(ring.begin() + static_cast<std::ptrdiff_t>(high), ring.end());
  rest.insert(rest.end(), ring.begin(), ring.begin() + static_cast<std::ptrdiff_t>(low) + 1);
  edit.setRing(face, ring.subspan(low, high - low + 1));
  return edit.addFace(spanOf(rest), whole);
}

/// Makes a stretch of a face's points a face of its own, and returns that.
Index cutOffPart(Edit& edit, Index face, std::span<const Index> points)
{
  const auto ring = edit.mesh().ringOf(face);
  Indices ends;
  for (Index tail = ring.back(); const Index head : ring)
  {
    if (holds(points, tail) != holds(points, head))
    {
      ends.push_back(holds(points, tail) ? tail : head);
    }
    tail = head;
  }
  if (ends.size() > 2)
  {
    edit.refuse();
  }
  const Index added = ends.size() == 2 ? divideRing(edit, face, ends[0], ends[1]) : face;
  return edit.isRefused() || holdsAll(points, edit.mesh().ringOf(face)) ? face : added;
}

void mergeWithTwin(Edit& edit, Index face)
{
  const JudgedMesh& mesh = edit.mesh();
  for (const Side side : mesh.faces[face].sides)
  {
    for (const FaceUse use : side.isPiece() && !edit.isRefused() ? mesh.usesOf(side.index())
                                                                 : std::span<const FaceUse>())
    {
      const auto [small, large] = mesh.faces[use.face()].size < mesh.faces[face].size
                                    ? std::pair(use.face(), face)
                                    : std::pair(face, use.face());
      if (small != large && holdsAll(mesh.ringOf(large), mesh.ringOf(small)))
      {
        mergeTwins(edit, small, cutOffPart(edit, large, mesh.ringOf(small)));
        return;
      }
    }
  }
}

/// A cell encloses nothing if one face has all its points. Nor does one of under four faces.
void dropIfFlat(Edit& edit, Index cell)
{
  const JudgedMesh& mesh = edit.mesh();
  const auto uses = mesh.usesOf(cell);
  if (uses.empty())
  {
    return;
  }
  const FaceUse largest =
    *std::ranges::max_element(uses, {}, [&](FaceUse use) { return mesh.faces[use.face()].size; });
  if (uses.size() < mesh.faces[largest.face()].size &&
      std::ranges::all_of(uses,
                          [&](FaceUse use) {
                            return holdsAll(mesh.ringOf(largest.face()), mesh.ringOf(use.face()));
                          }))
  {
    absorbCell(edit, cell, largest);
  }
  else if (uses.size() < 4)
  {
    edit.refuse();
  }
}

void dropFlatCells(Edit& edit)
{
  for (std::size_t k = 0; k < edit.touchedCells().size() && !edit.isRefused(); ++k)
  {
    dropIfFlat(edit, edit.touchedCells()[k]);
  }
}

} // namespace

Indices neighboursOf(const JudgedMesh& mesh, Index point, const Indices& star)
{
  Indices neighbours;
  for (const Index face : star)
  {
    const auto ring = mesh.ringOf(face);
    const std::size_t place = placeOf(ring, point);
    for (const Index other : {place + 1 < ring.size() ? ring[place + 1] : ring[0],
                              place > 0 ? ring[place - 1] : ring.back()})
    {
      if (!holds(neighbours, other))
      {
        neighbours.push_back(other);
      }
    }
  }
  return neighbours;
}

void collapseEdge(Edit& edit, Index from, const Indices& fromStar, Index into,
                  const Indices& intoStar)
{
  const JudgedMesh& mesh = edit.mesh();
  if (wouldFoldEdges(mesh, from, fromStar, into, intoStar))
  {
    edit.refuse();
    return;
  }
  Indices ring;
  for (const Index face : fromStar)
  {
    const auto before = mesh.ringOf(face);
    const std::size_t place = placeOf(before, from);
    const std::size_t other = placeOf(before, into);
    ring.assign(before.begin(), before.end());
    ring[place] = into;
    if (other < ring.size())
    {
      if ((place + 1) % ring.size() != other && (other + 1) % ring.size() != place)
      {
        edit.refuse(); // It would be pinched in two.
      }
      ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(place));
    }
    ring.size() < 3 ? edit.removeFace(face) : edit.setRing(face, spanOf(ring));
  }
  for (const Index face : fromStar)
  {
    for (const Index other : intoStar)
    {
      const Index size = mesh.faces[face].size;
      if (!edit.isRefused() && size > 0 && mesh.faces[other].size == size && other != face &&
          holdsAll(mesh.ringOf(face), mesh.ringOf(other)))
      {
        mergeTwins(edit, face, other);
      }
    }
  }
  dropFlatCells(edit);
}

void weldToEdge(Edit& edit, Index point, Index a, Index b, const Indices& facesOfEdge)
{
  const JudgedMesh& mesh = edit.mesh();
  for (const Index face : facesOfEdge)
  {
    // The ring, from one end of the edge round to the other.
    const Face before = mesh.faces[face];
    Indices ring(mesh.ringOf(face).begin(), mesh.ringOf(face).end());
    const bool runsToB = runsOutward(mesh, {face, 0}, a, b);
    std::rotate(ring.begin(), std::ranges::find(ring, runsToB ? b : a), ring.end());
    const std::size_t place = placeOf(spanOf(ring), point);
    if (place == ring.size())
    {
      ring.push_back(point);
      edit.setRing(face, spanOf(ring));
      continue;
    }
    const std::array parts = {spanOf(ring).first(place + 1), spanOf(ring).subspan(place)};
    const std::size_t larger = parts[0].size() < parts[1].size() ? 1 : 0;
    parts[larger].size() < 3 ? edit.removeFace(face) : edit.setRing(face, parts[larger]);
    if (parts[1 - larger].size() >= 3)
    {
      edit.addFace(parts[1 - larger], before);
    }
  }
  for (const Index face : edit.reshapedFaces())
  {
    cutOffFin(edit, face);
  }
}

void cutOffFin(Edit& edit, Index face)
{
  if (!edit.isRefused() && edit.mesh().faces[face].size > 0)
  {
    mergeWithTwin(edit, face);
    dropFlatCells(edit);
  }
}

bool makesWallsTouch(Edit& edit)
{
  const JudgedMesh& mesh = edit.mesh();
  Indices star;
  Index hub = 0; // The point whose faces those are.
  for (const Index face : edit.reshapedFaces())
  {
    const auto& [first, second] = mesh.faces[face].sides;
    const bool isInMaterial =
      first.isPiece() == second.isPiece() && mesh.materialOf(first) == mesh.materialOf(second);
    if (isInMaterial || PieceMesh::isOnBox(mesh.faces[face]))
    {
      continue;
    }
    const auto ring = mesh.ringOf(face);
    const Index cell = (first.isPiece() ? first : second).index();
    const auto hasStar = [&](Index point) { return edit.findStar(hub = point, cell, star); };
    const auto isTwin = [&](Index other)
    {
      return other != face && mesh.faces[other].size == ring.size() &&
             holdsAll(ring, mesh.ringOf(other));
    };
    if (((star.empty() || !holds(ring, hub)) && std::ranges::none_of(ring, hasStar)) ||
        std::ranges::any_of(star, isTwin))
    {
      return true;
    }
  }
  return false;
}

void splitFace(Edit& edit, Index face, Index a, Index b)
{
  const Index added = divideRing(edit, face, a, b);
  cutOffFin(edit, face);
  cutOffFin(edit, added);
}

bool joinFaces(Edit& edit, FaceUse kept, FaceUse other)
{
  const JudgedMesh& mesh = edit.mesh();
  const auto first = mesh.ringOf(kept.face());
  const auto given = mesh.ringOf(other.face());
  Indices second(given.begin(), given.end());
  if (kept.side() != other.side())
  {
    std::reverse(second.begin(), second.end());
  }
  const auto inFirst = [&](std::size_t k) { return first[k % first.size()]; };
  const auto inSecond = [&](std::size_t k) { return second[k % second.size()]; };
  const auto isSharedEdge = [&](std::size_t k)
  {
    const std::size_t place = placeOf(spanOf(second), inFirst(k + 1));
    return place < second.size() && inSecond(place + 1) == inFirst(k);
  };
  std::size_t points = 0;
  std::size_t edges = 0;
  std::size_t end = 0; // Of the shared stretch, in the first.
  for (std::size_t k = 0; k < first.size(); ++k)
  {
    points += holds(second, first[k]) ? 1 : 0;
    edges += isSharedEdge(k) ? 1 : 0;
    end = isSharedEdge(k) && !isSharedEdge(k + 1) ? k + 1 : end;
  }
  if (edges == 0 || points != edges + 1 || first.size() + second.size() < 2 * edges + 3)
  {
    return false;
  }
  Indices joined;
  for (std::size_t k = 0; k < first.size() - edges; ++k)
  {
    joined.push_back(inFirst(end + k));
  }
  const std::size_t start = placeOf(spanOf(second), inFirst(end + first.size() - edges));
  for (std::size_t k = 0; k < second.size() - edges; ++k)
  {
    joined.push_back(inSecond(start + k));
  }
  edit.setRing(kept.face(), spanOf(joined));
  edit.removeFace(other.face());
  mergeWithTwin(edit, kept.face());
  return true;
}

void absorbCell(Edit& edit, Index cell, FaceUse through)
{
  const JudgedMesh& mesh = edit.mesh();
  const Side into = mesh.across(through);
  const int weight = weightOfLabel(mesh, through);
  const auto own = mesh.usesOf(cell);
  if (into.isPiece())
  {
    edit.inherit(cell, into.index());
  }
  const boost::container::small_vector<FaceUse, 24> uses(own.begin(), own.end());
  for (const FaceUse use : uses)
  {
    const Side other = mesh.across(use);
    if ((other.isPiece() && !edit.reaches(other.index())) || edit.isRefused())
    {
      edit.refuse();
      return;
    }
    if (weight > weightOfLabel(mesh, use))
    {
      edit.setLabel(use, through);
    }
    edit.setSide(use, into);
  }
}

void splitCell(Edit& edit, Index cell, std::span<const Index> loop)
{
  const JudgedMesh& mesh = edit.mesh();
  const auto faceAlong = [&](Index from, Index to)
  {
    std::optional<FaceUse> found;
    for (const FaceUse use : mesh.usesOf(cell))
    {
      if (runsOutward(mesh, use, from, to) && std::exchange(found, use))
      {
        edit.refuse(); // The cell touches itself along this edge.
      }
    }
    return found;
  };
  for (Index from = loop.back(); const Index to : loop)
  {
    const auto uses = mesh.usesOf(cell);
    const auto shared =
      std::ranges::find_if(uses,
                           [&](FaceUse use) {
                             return holdsAll(mesh.ringOf(use.face()), std::array{from, to});
                           });
    if (shared == uses.end() || edit.isRefused())
    {
      edit.refuse();
      return;
    }
    if (!faceAlong(from, to))
    {
      splitFace(edit, shared->face(), from, to);
    }
    from = to;
  }

  // The faces on the left of the loop, found by spreading from it, go to the new cell.
  boost::container::small_vector<FaceUse, 24> left;
  const auto spreadTo = [&](Index from, Index to)
  {
    if (const std::optional<FaceUse> use = faceAlong(from, to);
        use && std::ranges::find(left, *use) == left.end())
    {
      left.push_back(*use);
    }
  };
  spreadTo(loop[0], loop[1]);
  std::size_t onLoop = 0;
  for (std::size_t next = 0; next < left.size(); ++next)
  {
    const auto ring = mesh.ringOf(left[next].face());
    for (Index tail = ring.back(); const Index head : ring)
    {
      const auto [from, to] =
        left[next].side() == 0 ? std::pair(tail, head) : std::pair(head, tail);
      const std::size_t place = placeOf(loop, from);
      const bool isOnLoop = place < loop.size() && loop[(place + 1) % loop.size()] == to;
      onLoop += isOnLoop ? 1 : 0;
      isOnLoop ? spreadTo(from, to) : spreadTo(to, from);
      tail = head;
    }
  }
  if (edit.isRefused() || onLoop != loop.size() || left.size() < 3 ||
      left.size() + 3 > mesh.usesOf(cell).size())
  {
    edit.refuse();
    return;
  }
  const Side half = Side::piece(edit.addCell(cell));
  std::ranges::for_each(left, [&](FaceUse use) { edit.setSide(use, half); });
  const Index wall = edit.addFace(loop, {0, 0, {Side::piece(cell), half}, 0});
  if (!edit.isRefused())
  {
    mergeWithTwin(edit, wall);
  }
}

} // namespace kerf::cutcell
