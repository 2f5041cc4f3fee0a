#include "Surface/HoleFilling/Faces.h"

#include "Core/Parallel.h"
#include "Surface/HoleFilling/Fill.h"

#include <unordered_map>

namespace kerf::surface
{
namespace
{

/// Makes the triangles of the faces that start at a range of darts.
///
/// A face stays within the beam between four rays. An edge within a side of that beam could also
/// be chosen from the beam beyond it, so none is made. That rules out repeated edges, and three
/// corners in a line as well.
class FaceWalker
{
public:
  FaceWalker(const Contours& contours, HoleWeight weight)
    : m_contours(contours)
    , m_filler(weight, 9)
  {
    m_rim.mayJoin = [this](int a, int b) { return (m_sides[a] & m_sides[b]) == 0; };
  }

  /// Points that it adds have the ids -1, -2 and so on.
  TriangleMesh walk(MeshIndex begin, MeshIndex end)
  {
    m_made.triangles.reserve((end - begin) * 9 / 16); // Four darts make two triangles.
    m_made.isPatch.reserve(m_made.triangles.capacity());
    for (MeshIndex start = begin; start < end; ++start)
    {
      MeshIndex dart = next(start);
      while (dart > start)
      {
        dart = next(dart);
      }
      if (dart == start) // A face belongs to its lowest dart.
      {
        addFace(start);
      }
    }
    return std::move(m_made);
  }

private:
  /// Turns left as seen from outside, which is from below at a hit that enters the solid.
  [[nodiscard]] MeshIndex next(MeshIndex dart) const
  {
    const MeshIndex arrival = m_contours.links[dart];
    return (arrival & ~3) | ((arrival + ((arrival & 4) != 0 ? 3 : 1)) & 3);
  }

  void collect(MeshIndex start)
  {
    m_ids.clear();
    m_sides.clear();
    std::array<int, 2> corner = {0, 0}; // The ray, relative to the first. Only its parity matters.
    MeshIndex dart = start;
    do
    {
      const unsigned alongX = 1U << corner[1];
      const unsigned alongY = 4U << corner[0];
      m_ids.push_back(dart / 4);
      m_sides.push_back(alongX | alongY);
      const MeshIndex owner = std::min(dart, m_contours.links[dart]);
      const MeshIndex first = m_contours.first[owner];
      const MeshIndex end = m_contours.first[owner + 1];
      for (MeshIndex point = first; point < end; ++point)
      {
        m_ids.push_back(owner == dart ? point : first + end - 1 - point);
        m_sides.push_back(dart % 2 == 0 ? alongX : alongY);
      }
      corner[dart % 2] ^= turnsBack(m_contours.links, dart) ? 0 : 1;
      dart = next(dart);
    } while (dart != start);
  }

  void addFace(MeshIndex start)
  {
    if (addIfQuad(start))
    {
      return;
    }
    collect(start);
    m_rim.corners.clear();
    for (const MeshIndex id : m_ids)
    {
      m_rim.corners.push_back(m_contours.points[id]);
    }
    const std::vector<MeshTriangle>& triangles = m_filler.fill(m_rim);
    while (m_ids.size() < m_rim.corners.size())
    {
      m_made.points.push_back(m_rim.corners[m_ids.size()]);
      m_ids.push_back(-static_cast<MeshIndex>(m_made.points.size()));
    }
    for (const auto& [a, b, c] : triangles)
    {
      addTriangle(m_ids[a], m_ids[b], m_ids[c], true);
    }
  }

  /// A quad has four links and no added point, so none of them turns back.
  bool addIfQuad(MeshIndex start)
  {
    std::array<MeshIndex, 4> ids;
    MeshIndex dart = start;
    for (MeshIndex& id : ids)
    {
      const MeshIndex owner = std::min(dart, m_contours.links[dart]);
      if (m_contours.first[owner] != m_contours.first[owner + 1])
      {
        return false;
      }
      id = dart / 4;
      dart = next(dart);
    }
    if (dart != start)
    {
      return false;
    }
    const auto rise = [&](int corner) {
      return std::abs(m_contours.points[ids[corner]].z() - m_contours.points[ids[corner + 2]].z());
    };
    const int from = rise(0) <= rise(1) ? 0 : 1;
    addTriangle(ids[from], ids[from + 1], ids[from + 2], false);
    addTriangle(ids[from], ids[from + 2], ids[(from + 3) % 4], false);
    return true;
  }

  void addTriangle(MeshIndex a, MeshIndex b, MeshIndex c, bool isPatch)
  {
    m_made.triangles.push_back({a, b, c});
    m_made.isPatch.push_back(isPatch ? 1 : 0);
  }

  const Contours& m_contours;
  RimFiller m_filler;
  Rim m_rim;
  std::vector<MeshIndex> m_ids;
  std::vector<unsigned> m_sides; ///< For each corner, a bit for each side of the beam it lies in.
  TriangleMesh m_made;
};

void appendFaces(TriangleMesh& mesh, std::span<const TriangleMesh> parts, Progress& progress)
{
  std::vector<std::size_t> firstTriangles = {0};
  std::vector<MeshIndex> lastPoints;
  for (const TriangleMesh& part : parts)
  {
    firstTriangles.push_back(firstTriangles.back() + part.triangles.size());
    lastPoints.push_back(static_cast<MeshIndex>(mesh.points.size()) - 1);
    mesh.points.insert(mesh.points.end(), part.points.begin(), part.points.end());
    mesh.isPatch.insert(mesh.isPatch.end(), part.isPatch.begin(), part.isPatch.end());
  }
  mesh.triangles.resize(firstTriangles.back());
  forEach(parts.size(), 1, progress,
          [&](std::size_t part)
          {
            const auto placed = [&](MeshIndex id) { return id < 0 ? lastPoints[part] - id : id; };
            std::ranges::transform(parts[part].triangles,
                                   mesh.triangles.data() + firstTriangles[part],
                                   [&](const MeshTriangle& ids) -> MeshTriangle {
                                     return {placed(ids[0]), placed(ids[1]), placed(ids[2])};
                                   });
          });
}

} // namespace

TriangleMesh closeFaces(Contours contours, HoleWeight weight, Progress& progress)
{
  constexpr std::size_t grain = 1U << 13U;
  std::vector<TriangleMesh> parts(contours.links.size() / grain + 1);
  forEachBlock(contours.links.size(), grain, progress,
               [&](std::size_t begin, std::size_t end)
               {
                 parts[begin / grain] =
                   FaceWalker(contours, weight)
                     .walk(static_cast<MeshIndex>(begin), static_cast<MeshIndex>(end));
               });
  TriangleMesh mesh = {std::move(contours.points), {}, {}};
  appendFaces(mesh, parts, progress);
  return mesh;
}

std::size_t dropSpecks(TriangleMesh& mesh, double size)
{
  // A speck has no quad, so only the patches need to be followed.
  std::vector<MeshTriangle> patches;
  std::vector<std::uint8_t> isOnQuad(mesh.points.size());
  for (std::size_t index = 0; index < mesh.triangles.size(); ++index)
  {
    if (const auto [a, b, c] = mesh.triangles[index]; mesh.isPatch[index] == 0)
    {
      isOnQuad[a] = isOnQuad[b] = isOnQuad[c] = 1;
    }
    else
    {
      patches.push_back({a, b, c});
    }
  }
  const std::vector<MeshIndex> points = renumberPoints(patches);
  const std::vector<MeshIndex> shell = connectedParts(points.size(), patches);
  std::vector<std::uint8_t> isKept(shell.size());
  for (std::size_t point = 0; point < shell.size(); ++point)
  {
    isKept[shell[point]] |= isOnQuad[points[point]];
  }
  std::unordered_map<MeshIndex, Box> extents;
  for (std::size_t point = 0; point < shell.size(); ++point)
  {
    if (isKept[shell[point]] == 0)
    {
      extents[shell[point]].extend(mesh.points[points[point]]);
    }
  }
  std::erase_if(extents, [&](const auto& entry) { return entry.second.sizes().maxCoeff() > size; });
  if (!extents.empty())
  {
    std::vector<bool> isInSpeck(mesh.points.size());
    for (std::size_t point = 0; point < shell.size(); ++point)
    {
      isInSpeck[points[point]] = extents.contains(shell[point]);
    }
    eraseTriangles(mesh.triangles, mesh.isPatch,
                   [&](std::size_t index) { return isInSpeck[mesh.triangles[index][0]]; });
    dropUnusedPoints(mesh);
  }
  return extents.size();
}

} // namespace kerf::surface
