#include "CutCell/Output/Dividers.h"

#include "Core/Parallel.h"

#include <tbb/concurrent_vector.h>
#include <tbb/parallel_sort.h>

namespace kerf::cutcell
{
namespace
{

/// A point on a divider, and a cell that has it.
struct Contact
{
  Index point;
  Index cell;
};

/// Leaves a face to its first cell, and gives the second a copy.
void splitInTwo(JudgedMesh& mesh, Index face)
{
  const auto copy = static_cast<Index>(mesh.faces.extend(1));

  Face& first = mesh.faces[face];
  Face& second = mesh.faces[copy] = first;
  second.firstCorner = static_cast<Index>(mesh.corners.extend(first.size));
  std::ranges::copy(mesh.cornersOf(first), &mesh.corners[second.firstCorner]);

  const bool isFirstBehind = mesh.isBehind({face, 0});
  (isFirstBehind ? second : first).patch = mesh.patches.backOf(first.patch);
  const Piece& piece = mesh.pieces[first.sides[1].index()];
  *std::ranges::find(std::span(&mesh.uses[piece.firstUse], piece.useCount),
                     FaceUse(face, 1)) = {copy, 1};
  second.sides[0] = Side::filledWith(mesh.materialOf(first.sides[0]));
  first.sides[1] = Side::filledWith(piece.material);
}

/// The cells that inner faces at a point join to one.
Indices cellsJoinedAt(const JudgedMesh& mesh, Index point, Index first)
{
  Indices cells = {first};
  for (std::size_t next = 0; next < cells.size(); ++next)
  {
    for (const FaceUse use : mesh.usesOf(cells[next]))
    {
      const Side other = mesh.across(use);
      if (other.isPiece() && holds(mesh.ringOf(use.face()), point) && !holds(cells, other.index()))
      {
        cells.push_back(other.index());
      }
    }
  }
  return cells;
}

/// Moves a point by its last bits, within the sides of the box that it is on. From a corner it
/// must leave one.
Vec3 nextPlace(const Vec3& from, const Frame& frame)
{
  const Box& box = frame.box;
  Vec3 place = from;
  const double bit = 0x1p-51 * box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).maxCoeff();
  for (int axis = 0; axis < 3; ++axis)
  {
    place[axis] += place[axis] > box.min()[axis] && place[axis] + bit < box.max()[axis] ? bit : 0.0;
  }
  for (int axis = 0; axis < 3 && place == from; ++axis)
  {
    place[axis] += axis == frame.emptyAxis || frame.periodic[axis]
                     ? 0.0
                     : std::copysign(bit, box.center()[axis] - from[axis]);
  }
  return place;
}

/// `contacts` are those of one point, in the order of their cells.
void separatePoint(JudgedMesh& mesh, std::span<const Contact> contacts)
{
  const Index point = contacts[0].point;
  Indices done = cellsJoinedAt(mesh, point, contacts[0].cell);
  Vec3 place = mesh.points[point];
  for (const Contact& contact : contacts)
  {
    if (holds(done, contact.cell))
    {
      continue;
    }
    const auto copy = static_cast<Index>(mesh.points.extend(1));
    mesh.points[copy] = place = nextPlace(place, mesh.frame);
    for (const Index cell : cellsJoinedAt(mesh, point, contact.cell))
    {
      done.push_back(cell);
      for (const FaceUse use : mesh.usesOf(cell))
      {
        const Face& face = mesh.faces[use.face()];
        std::ranges::replace(std::span(&mesh.corners[face.firstCorner], face.size), point, copy);
      }
    }
  }
}

} // namespace

void splitDividers(JudgedMesh& mesh, Progress& progress)
{
  tbb::concurrent_vector<Index> dividers;
  forEach(mesh.faces.size(), 16384, progress,
          [&](std::size_t face)
          {
            if (mesh.faces[face].size > 0 && mesh.roleOf(mesh.faces[face]) == Role::Divider)
            {
              dividers.push_back(face);
            }
          });
  std::vector<Contact> contacts;
  for (const Index face : dividers)
  {
    for (const Index point : mesh.ringOf(face))
    {
      std::ranges::transform(mesh.faces[face].sides, std::back_inserter(contacts),
                             [&](Side side) {
                               return Contact{point, side.index()};
                             });
    }
    splitInTwo(mesh, face);
  }
  tbb::parallel_sort(contacts,
                     [&](const Contact& a, const Contact& b)
                     {
                       return a.point != b.point
                                ? a.point < b.point
                                : a.cell != b.cell && mesh.comesBefore(a.cell, b.cell);
                     });
  for (auto first = contacts.begin(); first != contacts.end();)
  {
    const auto end = std::find_if(
      first, contacts.end(), [&](const Contact& contact) { return contact.point != first->point; });
    separatePoint(mesh, {std::exchange(first, end), end});
  }
}

} // namespace kerf::cutcell
