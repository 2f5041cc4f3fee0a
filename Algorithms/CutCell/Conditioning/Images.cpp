#include "CutCell/Conditioning/Images.h"

#include "CutCell/Cutting/Periodic.h"

namespace kerf::cutcell
{
namespace
{

/// The point of a face that lies at a place.
std::optional<Index> pointAt(const JudgedMesh& mesh, Index face, const Vec3& place)
{
  const auto ring = mesh.ringOf(face);
  const auto found =
    std::ranges::find_if(ring, [&](Index point) { return mesh.points[point] == place; });
  return found != ring.end() ? std::optional(*found) : std::nullopt;
}

/// The image of an edge along one axis. `star` is the faces at its first point.
std::optional<Image> imageAlong(int axis, const JudgedMesh& mesh, const Image& original,
                                const Indices& star)
{
  for (const Index face : star)
  {
    const Index opposite = axis == mesh.frame.emptyAxis ? face : mesh.partnerOf(face);
    const auto imageOf = [&](Index point)
    { return pointAt(mesh, opposite, mesh.frame.opposite(mesh.points[point], axis)); };
    if (opposite != noFace && holds(mesh.ringOf(face), original.points[1]))
    {
      if (const auto first = imageOf(original.points[0]), second = imageOf(original.points[1]);
          first && second)
      {
        return Image{{*first, *second}, mesh.ownerOf(opposite)};
      }
    }
  }
  return {};
}

bool areOpposite(const JudgedMesh& mesh, Index face, Index other, int axis)
{
  return face != other && mesh.faces[face].size == mesh.faces[other].size &&
         std::ranges::all_of(
           mesh.ringOf(face),
           [&](Index point) {
             return pointAt(mesh, other, mesh.frame.opposite(mesh.points[point], axis)).has_value();
           });
}

/// Whether a cell has two opposite faces on the empty sides, and a quadrangle at each of their
/// edges.
bool isPrism(const JudgedMesh& mesh, Index cell)
{
  const int axis = mesh.frame.emptyAxis;
  Indices ends;
  for (const FaceUse use : mesh.usesOf(cell))
  {
    const auto ring = mesh.ringOf(use.face());
    const auto isLow = [&](Index point)
    { return mesh.points[point][axis] == mesh.frame.box.min()[axis]; };
    const auto low = std::ranges::count_if(ring, isLow);
    if (low == 0 || low == std::ssize(ring))
    {
      ends.push_back(use.face());
    }
    else if (ring.size() != 4 ||
             !std::ranges::all_of(ring,
                                  [&](Index point) {
                                    return pointAt(mesh, use.face(),
                                                   mesh.frame.opposite(mesh.points[point], axis))
                                      .has_value();
                                  }))
    {
      return false;
    }
  }
  return ends.size() == 2 && areOpposite(mesh, ends[0], ends[1], axis);
}

bool pairChangedFaces(Edit& edit)
{
  const JudgedMesh& mesh = edit.mesh();
  Indices faces;
  for (const Index touched : edit.touchedFaces())
  {
    for (const Index face : {touched, mesh.partnerOf(touched)})
    {
      if (face != noFace && mesh.faces[face].size > 0 && !holds(faces, face) &&
          periodicAxisOf(mesh, mesh.faces[face], mesh.frame) >= 0)
      {
        faces.push_back(face);
      }
    }
  }
  for (const Index face : faces)
  {
    const int axis = periodicAxisOf(mesh, mesh.faces[face], mesh.frame);
    const auto matches = [&](Index other)
    {
      return areOpposite(mesh, face, other, axis) &&
             mesh.pieces[mesh.ownerOf(face)].material == mesh.pieces[mesh.ownerOf(other)].material;
    };
    const auto partner = std::ranges::find_if(faces, matches);
    if (partner == faces.end())
    {
      return false;
    }
    edit.setPartner(face, *partner);
  }
  return true;
}

} // namespace

Images imagesOf(Edit& edit, const Image& original)
{
  const JudgedMesh& mesh = edit.mesh();
  const Frame& frame = mesh.frame;
  Images images = {original};
  Indices star;
  for (int axis = 0; axis < 3; ++axis)
  {
    const bool hasImage = (frame.periodic[axis] || axis == frame.emptyAxis) &&
                          frame.isOnSide(mesh.points[original.points[0]], axis);
    for (std::size_t k = 0, count = hasImage ? images.size() : 0; k < count; ++k)
    {
      const bool isReached = (axis == frame.emptyAxis || edit.reachesAcrossBox()) &&
                             edit.findStar(images[k].points[0], images[k].cell, star);
      const auto image = isReached ? imageAlong(axis, mesh, images[k], star) : std::nullopt;
      if (!image)
      {
        edit.refuse();
        return {};
      }
      images.push_back(*image);
    }
  }
  images.erase(images.begin());
  return images;
}

bool keepsSidesAlike(Edit& edit)
{
  const JudgedMesh& mesh = edit.mesh();
  const auto isPrismOrGone = [&](Index cell)
  { return mesh.usesOf(cell).empty() || isPrism(mesh, cell); };
  return !edit.isRefused() &&
         (!mesh.frame.isPlane() || std::ranges::all_of(edit.touchedCells(), isPrismOrGone)) &&
         (!mesh.frame.isPeriodic() || pairChangedFaces(edit));
}

} // namespace kerf::cutcell
