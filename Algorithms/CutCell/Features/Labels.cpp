#include "CutCell/Features/Labels.h"

#include "Core/Parallel.h"
#include "Quality/FiniteVolume.h"

#include <boost/container/small_vector.hpp>
#include <tbb/concurrent_vector.h>

namespace kerf::cutcell
{
namespace
{

/// The way bends this share short of the face, so that its joint is not on a sheet that the face
/// is.
constexpr double shortOfFace = 0.01;

FaceGeometry geometryOf(const PieceMesh& mesh, const Face& face)
{
  boost::container::small_vector<Vec3, 12> corners(face.size);
  std::ranges::transform(mesh.cornersOf(face), corners.begin(),
                         [&](Index point) { return mesh.points[point]; });
  return faceGeometry({corners.data(), corners.size()});
}

Vec3 middleOf(const PieceMesh& mesh, Index cell)
{
  const Vec3 origin =
    mesh.points[mesh.corners[mesh.faces[mesh.usesOf(cell)[0].face()].firstCorner]];
  Vec3 sum = Vec3::Zero();
  double total = nearZero;
  for (const FaceUse use : mesh.usesOf(cell))
  {
    const FaceGeometry face = geometryOf(mesh, mesh.faces[use.face()]);
    sum += face.area.norm() * (face.centre - origin);
    total += face.area.norm();
  }
  return origin + sum / total;
}

/// For each panel that a way passes through: how often toward its front, less how often back.
using Passes = boost::container::small_vector<std::pair<std::int32_t, int>, 4>;

void addPasses(const Features& features, const Vec3& from, const Vec3& to, Passes& passes)
{
  const Triangles& sheets = features.sheets;
  const Box box = Box(from).extend(to);
  sheets.tree.search([&](const Box& node) { return overlap(node, box); },
                     [&](std::uint32_t place)
                     {
                       const auto hit = overlap(sheets.boxes[place], box)
                                          ? hitAlong(sheets.all[place], from, to - from)
                                          : std::nullopt;
                       if (hit && hit->distance > 0 && hit->distance <= 1)
                       {
                         const std::int32_t panel = sheets.all[place].solid;
                         const auto entry =
                           std::ranges::find(passes, panel, &Passes::value_type::first);
                         (entry != passes.end() ? *entry : passes.emplace_back(panel, 0)).second -=
                           hit->change;
                       }
                     });
}

void markIfSheet(const Features& features, const std::array<Vec3, 2>& middles, const Vec3& centre,
                 Face& face)
{
  const Vec3 joint = centre + shortOfFace * (middles[0] - centre);
  Passes passes;
  addPasses(features, middles[0], joint, passes);
  addPasses(features, joint, middles[1], passes);
  const auto netAt = [&](std::uint32_t place)
  {
    const auto entry =
      std::ranges::find(passes, features.sheets.all[place].solid, &Passes::value_type::first);
    return entry != passes.end() ? entry->second : 0;
  };
  if (std::ranges::count(passes, 0, &Passes::value_type::second) == std::ssize(passes))
  {
    return;
  }
  if (const auto place = features.sheets.nearest(
        centre, HUGE_VAL, [&](std::uint32_t other) { return netAt(other) != 0; }))
  {
    face.patch = features.sheets.all[*place].patch;
    face.isSheet = true;
    face.isReversed = netAt(*place) < 0;
  }
}

bool isBetweenMaterials(const PieceMesh& mesh, const Face& face)
{
  return face.isUsed() && !PieceMesh::isOnBox(face) &&
         mesh.materialOf(face.sides[0]) != mesh.materialOf(face.sides[1]);
}

bool hasLikelyPatch(const Features& features, const PieceMesh& mesh, const Face& face)
{
  return features.mayLieBetween(face.patch, mesh.materialOf(face.sides[0]),
                                mesh.materialOf(face.sides[1]));
}

void label(const Features& features, const Frame& frame, const PieceMesh& mesh, Face& face)
{
  const unsigned inner = mesh.isBehind({static_cast<Index>(&face - mesh.faces.data()), 0}) ? 0 : 1;
  const FaceGeometry geometry = geometryOf(mesh, face);
  const auto nearest = [&](double leaves, const Vec3& outward)
  {
    const Piece& piece = mesh.pieces[face.sides[face.sides[0].isPiece() ? 0 : 1].index()];
    return features.patchNear(
      frame.inDomain(geometry.centre), leaves * frame.leafWidthAt(piece.level),
      mesh.materialOf(face.sides[inner]), mesh.materialOf(face.sides[1 - inner]), outward);
  };
  std::optional<std::int32_t> patch =
    nearest(1, (inner == 0 ? 1.0 : -1.0) * geometry.area.normalized());
  patch = patch || hasLikelyPatch(features, mesh, face) ? patch : nearest(3, Vec3::Zero());
  face.patch = patch.value_or(std::int32_t{face.patch});
}

} // namespace

void markSheets(const Features& features, std::span<const Index> cells, const Frame& frame,
                PieceMesh& mesh, Progress& progress)
{
  std::vector<Index> faces;
  for (const Index cell : cells)
  {
    for (const FaceUse use : mesh.usesOf(cell))
    {
      faces.insert(faces.end(), mesh.isOnSurface(mesh.faces[use.face()]) ? 0 : 1, use.face());
    }
  }
  std::ranges::sort(faces);
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
  std::vector<Index> beside;
  for (const Index face : faces)
  {
    beside.insert(beside.end(),
                  {mesh.faces[face].sides[0].index(), mesh.faces[face].sides[1].index()});
  }
  std::ranges::sort(beside);
  beside.erase(std::unique(beside.begin(), beside.end()), beside.end());

  Buffer<Vec3> middles(mesh.pieces.size());
  forEach(beside.size(), 1024, progress,
          [&](std::size_t k) { middles[beside[k]] = frame.nudged(middleOf(mesh, beside[k])); });
  forEach(faces.size(), 1024, progress,
          [&](std::size_t k)
          {
            Face& face = mesh.faces[faces[k]];
            markIfSheet(features, {middles[face.sides[0].index()], middles[face.sides[1].index()]},
                        frame.nudged(geometryOf(mesh, face).centre), face);
          });
  for (const Index face : faces)
  {
    for (const Side side : mesh.faces[face].sides)
    {
      Piece& piece = mesh.pieces[side.index()];
      piece.isCut = piece.isCut || (mesh.faces[face].isSheet && !piece.hasLeafFaces);
    }
  }
}

void labelPatches(const Features& features, const Frame& frame, PieceMesh& mesh, Progress& progress)
{
  forEach(features.skins.empty() ? 0 : mesh.faces.size(), 4096, progress,
          [&](std::size_t face)
          {
            if (isBetweenMaterials(mesh, mesh.faces[face]))
            {
              label(features, frame, mesh, mesh.faces[face]);
            }
          });
}

std::vector<Index> mendPatches(const Features& features, const Frame& frame, PieceMesh& mesh,
                               Progress& progress)
{
  tbb::concurrent_vector<Index> mended;
  forEach(features.skins.empty() ? 0 : mesh.faces.size(), 4096, progress,
          [&](std::size_t face)
          {
            Face& entry = mesh.faces[face];
            const auto isAtCrease = [&](Side side)
            {
              return side.isPiece() && mesh.pieces[side.index()].isCut &&
                     !mesh.pieces[side.index()].isSmooth;
            };
            if (isBetweenMaterials(mesh, entry) && (std::ranges::any_of(entry.sides, isAtCrease) ||
                                                    !hasLikelyPatch(features, mesh, entry)))
            {
              const std::int32_t before = entry.patch;
              label(features, frame, mesh, entry);
              if (entry.patch != before)
              {
                mended.push_back(face);
              }
            }
          });
  return {mended.begin(), mended.end()};
}

} // namespace kerf::cutcell
