#include "Writers/Foam/CyclicFaces.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Geometry/BoxTree.h"

#include <fmt/format.h>

#include <optional>

namespace kerf
{
namespace
{

/// How far a corner may miss its image, in parts of the face's size. It is OpenFOAM's default.
constexpr double matchTolerance = 1e-4;

std::vector<Vec3> placesOf(const NamedMesh& mesh, const NamedFace& named)
{
  std::vector<Id> points;
  pointsOfFace(mesh.cells, named.cell, named.face, points);
  std::vector<Vec3> places(points.size());
  std::ranges::transform(points, places.begin(), [&](Id at) { return mesh.cells.points[at]; });
  return places;
}

Box boxOf(std::span<const Vec3> places)
{
  Box box;
  std::ranges::for_each(places, [&](const Vec3& place) { box.extend(place); });
  return box;
}

/// The corner of `other` from which it runs backward through the corners of `face` most closely,
/// and the largest miss.
std::pair<double, int> bestAnchor(std::span<const Vec3> face, std::span<const Vec3> other)
{
  std::pair best(HUGE_VAL, 0);
  const std::size_t size = face.size();
  for (std::size_t first = 0; first < size && other.size() == size; ++first)
  {
    double miss = 0.0;
    for (std::size_t k = 0; k < size; ++k)
    {
      miss = std::max(miss, (face[k] - other[(first + size - k) % size]).norm());
    }
    best = std::min(best, {miss, static_cast<int>(first)});
  }
  return best;
}

} // namespace

std::vector<AnchoredFace> imagesInPartner(const NamedMesh& mesh,
                                          std::span<const AnchoredFace> faces, Progress& progress)
{
  const MeshPatch& patch = mesh.patches[faces.front().named.patch];
  const std::span<const NamedFace> others = mesh.boundaryOf(patch.partner);
  const auto mismatch = [&](const std::string& how)
  {
    return InputError("The cyclic patches \"{}\" and \"{}\" do not match: {}. Keep the same cells "
                      "on both sides, or give the patches another type.",
                      patch.name, mesh.patches[patch.partner].name, how);
  };
  if (others.size() != faces.size())
  {
    throw mismatch(fmt::format("they have {} and {} faces", faces.size(), others.size()));
  }
  Box bounds;
  std::vector<Box> boxes(others.size());
  for (std::size_t k = 0; k < others.size(); ++k)
  {
    bounds.extend(boxOf(placesOf(mesh, faces[k].named)));
    boxes[k] = boxOf(placesOf(mesh, others[k]));
  }
  const BoxTree tree(boxes);
  const Vec3 shift = tree.bounds().center() - bounds.center();

  std::vector<std::optional<AnchoredFace>> found(faces.size());
  const auto findImage = [&](std::size_t index)
  {
    std::vector<Vec3> image = placesOf(mesh, faces[index].named);
    std::ranges::for_each(image, [&](Vec3& place) { place += shift; });
    const Box box = boxOf(image);
    double least = matchTolerance * box.diagonal().norm();
    const double reach = least;
    tree.search([&](const Box& node) { return node.exteriorDistance(box.center()) <= reach; },
                [&](std::uint32_t place)
                {
                  const std::uint32_t other = tree.order()[place];
                  if ((boxes[other].center() - box.center()).lpNorm<Eigen::Infinity>() > reach)
                  {
                    return;
                  }
                  const auto [miss, corner] = bestAnchor(image, placesOf(mesh, others[other]));
                  if (miss <= least)
                  {
                    least = miss;
                    found[index] = {others[other], corner};
                  }
                });
  };
  forEach(faces.size(), 256, progress, findImage);

  std::vector<AnchoredFace> images;
  std::vector<bool> isTaken(others.size());
  for (const std::optional<AnchoredFace>& image : found)
  {
    const auto other = image ? std::ranges::lower_bound(others, image->named) - others.begin() : 0;
    if (!image || isTaken[other])
    {
      const Vec3 at = boxOf(placesOf(mesh, faces[images.size()].named)).center();
      throw mismatch(fmt::format("the face at ({:g}) has no image", fmt::join(at, ", ")));
    }
    isTaken[other] = true;
    images.push_back(*image);
  }
  return images;
}

} // namespace kerf
