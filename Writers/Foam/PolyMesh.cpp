#include "Writers/Foam/PolyMesh.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Writers/Foam/CellOrder.h"
#include "Writers/Foam/CyclicFaces.h"
#include "Writers/Foam/FoamWords.h"
#include "Writers/Named/Parts.h"

#include <boost/container/small_vector.hpp>
#include <tbb/parallel_sort.h>

#include <limits>
#include <map>

namespace kerf
{
namespace
{

using Label = PolyMesh::Label;

constexpr std::size_t faceGrain = 4096;

/// The faces of each patch, in the order in which they are written.
using PatchFaces = std::vector<std::vector<AnchoredFace>>;

/// Where something starts in the lists of faces and of their points, or how much it adds to them.
struct FaceRange
{
  Id faces = 0;
  Id points = 0;
};

/// Lists the faces of a mesh in OpenFOAM's order: it counts, takes a prefix sum, and fills.
/// It reads the cells in their old order, which is that of their memory.
class FaceLister
{
public:
  FaceLister(const NamedMesh& mesh, const Buffer<Label>& labels, Progress& progress)
    : m_mesh(mesh)
    , m_labels(labels)
    , m_progress(progress)
    , m_starts(labels.size() + 1)
  {
  }

  void list(const PatchFaces& patches, PolyMesh& to)
  {
    m_starts[0] = {};
    forEach(m_labels.size(), faceGrain, m_progress, [&](std::size_t cell) { count(cell); });
    for (std::size_t cell = 0; cell < m_labels.size(); ++cell)
    {
      m_starts[cell + 1].faces += m_starts[cell].faces;
      m_starts[cell + 1].points += m_starts[cell].points;
    }
    const FaceRange inner = m_starts[m_labels.size()];
    const std::size_t faceCount = inner.faces + m_mesh.boundary.size();
    requireLabel(inner.points);
    to.neighbours = Buffer<Label>(inner.faces);
    to.owners = Buffer<Label>(faceCount);
    to.faceStarts = Buffer<Label>(faceCount + 1);
    to.faceStarts[inner.faces] = static_cast<Label>(inner.points);

    forEachBoundaryFace(patches, [&](Id label, const AnchoredFace&, std::span<const Id> points)
                        { to.faceStarts[label + 1] = static_cast<Label>(points.size()); });
    for (std::size_t face = inner.faces; face < faceCount; ++face)
    {
      requireLabel(Id{to.faceStarts[face]} + to.faceStarts[face + 1]);
      to.faceStarts[face + 1] += to.faceStarts[face];
    }
    to.facePoints = Buffer<Label>(to.faceStarts[faceCount]);
    forEachBoundaryFace(patches,
                        [&](Id label, const AnchoredFace& face, std::span<const Id> points)
                        {
                          to.owners[label] = m_labels[face.named.cell];
                          std::ranges::rotate_copy(points, points.begin() + face.firstCorner,
                                                   &to.facePoints[to.faceStarts[label]]);
                        });
    forEach(m_labels.size(), faceGrain, m_progress, [&](std::size_t cell) { fill(cell, to); });
  }

  /// The label of an inner face, if `named.cell` is its owner, and else -1.
  [[nodiscard]] Id labelOf(const NamedFace& named) const
  {
    const auto neighbours = m_mesh.links.neighboursOf(named.cell);
    const auto rank = [&](Id face) { return std::pair(m_labels[neighbours[face]], face); };
    Id label = m_starts[m_labels[named.cell]].faces;
    for (Id face = 0; face < std::ssize(neighbours); ++face)
    {
      label += owns(named.cell, neighbours[face]) && rank(face) < rank(named.face) ? 1 : 0;
    }
    return owns(named.cell, neighbours[named.face]) ? label : -1;
  }

private:
  static void requireLabel(Id count)
  {
    if (count > std::numeric_limits<Label>::max())
    {
      throw InputError("The mesh is too large for OpenFOAM's 32-bit labels. Use fewer cells.");
    }
  }

  [[nodiscard]] bool owns(std::size_t cell, std::int32_t neighbour) const
  {
    const Label beyond = m_labels[std::max(neighbour, 0)] | neighbour >> 31U; // -1 is the boundary.
    return beyond > m_labels[cell];
  }

  void count(std::size_t cell)
  {
    FaceRange owned;
    forEachLinkedFace(m_mesh.cells, m_mesh.links, cell,
                      [&](std::span<const Id> face, std::int32_t neighbour)
                      {
                        const Id isOwned = owns(cell, neighbour) ? 1 : 0;
                        owned.faces += isOwned;
                        owned.points += isOwned * std::ssize(face);
                      });
    m_starts[m_labels[cell] + 1] = owned;
  }

  void fill(std::size_t cell, PolyMesh& to) const
  {
    struct Owned
    {
      Label neighbour;
      Label place; ///< In the cell.
      std::span<const Id> points;
    };
    boost::container::small_vector<Owned, 32> owned(m_mesh.links.neighboursOf(cell).size(),
                                                    boost::container::default_init);
    std::array<Id, 24> sides; // A hexahedron's, which are not stored.
    const bool isHexahedron = m_mesh.cells.faceOffsets[cell] < 0;
    std::size_t count = 0;
    Label place = 0;
    forEachLinkedFace(
      m_mesh.cells, m_mesh.links, cell,
      [&](std::span<const Id> face, std::int32_t neighbour)
      {
        const Id* points =
          isHexahedron ? std::copy_n(face.begin(), 4, &sides[4 * place]) - 4 : face.data();
        owned[count] = {m_labels[std::max(neighbour, 0)], place++, {points, face.size()}};
        count += owns(cell, neighbour) ? 1 : 0;
      });
    owned.resize(count);
    std::sort(owned.begin(), owned.end(),
              [](const Owned& a, const Owned& b)
              { return std::pair(a.neighbour, a.place) < std::pair(b.neighbour, b.place); });
    FaceRange next = m_starts[m_labels[cell]];
    for (const Owned& face : owned)
    {
      to.owners[next.faces] = m_labels[cell];
      to.neighbours[next.faces] = face.neighbour;
      to.faceStarts[next.faces++] = static_cast<Label>(next.points);
      std::ranges::transform(face.points, &to.facePoints[next.points],
                             [](Id point) { return static_cast<Label>(point); });
      next.points += std::ssize(face.points);
    }
  }

  /// The faces of a patch lie all over the cells, so each step to one is asked for some turns
  /// early.
  void fetchAheadOf(std::span<const AnchoredFace> coming) const
  {
    constexpr std::size_t turns = 8;
    constexpr Id wordsOfCell = 40;
    constexpr Id wordsOfLine = 8;
    if (coming.size() > 2 * turns)
    {
      const PolyhedralMesh& cells = m_mesh.cells;
      __builtin_prefetch(&cells.faceOffsets[coming[2 * turns].named.cell]);
      const Id first = cells.faceOffsets[coming[turns].named.cell];
      for (Id word = first; first >= 0 && word < first + wordsOfCell; word += wordsOfLine)
      {
        __builtin_prefetch(cells.faces.data() + word);
      }
    }
  }

  /// Calls `visit(label, face, points)` in parallel.
  template <typename Visit>
  void forEachBoundaryFace(const PatchFaces& patches, const Visit& visit) const
  {
    Id first = m_starts[m_labels.size()].faces;
    for (const std::vector<AnchoredFace>& faces : patches)
    {
      forEachBlock(faces.size(), faceGrain, m_progress,
                   [&](std::size_t begin, std::size_t end)
                   {
                     std::vector<Id> points;
                     for (std::size_t k = begin; k < end; ++k)
                     {
                       fetchAheadOf(std::span(faces).subspan(k));
                       pointsOfFace(m_mesh.cells, faces[k].named.cell, faces[k].named.face, points);
                       visit(first + static_cast<Id>(k), faces[k], points);
                     }
                   });
      first += std::ssize(faces);
    }
  }

  const NamedMesh& m_mesh;
  const Buffer<Label>& m_labels; ///< The new number of each cell.
  Progress& m_progress;
  Buffer<FaceRange> m_starts; ///< Of the inner faces that each cell owns, by its new number.
};

/// The rank beyond lists them in the same order, each from the same corner.
std::vector<AnchoredFace> orderSeam(const NamedMesh& mesh, Id patch)
{
  std::vector<std::pair<std::uint64_t, AnchoredFace>> keyed;
  for (const NamedFace& named : mesh.boundaryOf(patch))
  {
    const SeamKey seam = seamKeyOf(mesh.cells, named);
    keyed.emplace_back(seam.key, AnchoredFace{named, seam.firstCorner});
  }
  std::ranges::sort(keyed, {}, [](const auto& entry) { return entry.first; });
  std::vector<AnchoredFace> faces(keyed.size());
  std::ranges::transform(keyed, faces.begin(), [](const auto& entry) { return entry.second; });
  return faces;
}

PatchFaces orderPatchFaces(const NamedMesh& mesh, const Buffer<Label>& labels, Progress& progress)
{
  PatchFaces patches(mesh.patches.size());
  for (Id patch = 0; patch < std::ssize(patches); ++patch)
  {
    if (mesh.patches[patch].rankBeyond >= 0)
    {
      patches[patch] = orderSeam(mesh, patch);
      continue;
    }
    const Id partner = mesh.patches[patch].partner;
    if (mesh.patches[patch].type == PatchType::Cyclic && partner >= 0 && partner < patch)
    {
      patches[patch] = imagesInPartner(mesh, patches[partner], progress);
      continue;
    }
    for (const NamedFace& named : mesh.boundaryOf(patch))
    {
      patches[patch].push_back({named});
    }
    tbb::parallel_sort(patches[patch],
                       [&](const AnchoredFace& a, const AnchoredFace& b)
                       {
                         return std::pair(labels[a.named.cell], a.named.face) <
                                std::pair(labels[b.named.cell], b.named.face);
                       });
  }
  return patches;
}

std::string_view foamTypeOf(PatchType type)
{
  return nameOf(type == PatchType::Baffle     ? PatchType::Wall
                : type == PatchType::Internal ? PatchType::Patch // A face zone that lost a side.
                                              : type);
}

/// Patches and groups are looked up by the same words, so no group may have a patch's name.
void describePatches(const NamedMesh& mesh, PolyMesh& result)
{
  std::vector<Id> written;
  std::vector<std::string> names;
  for (Id patch = 0; patch < std::ssize(mesh.patches); ++patch)
  {
    if (mesh.isBoundary(patch))
    {
      written.push_back(patch);
      names.push_back(mesh.patches[patch].name);
    }
  }
  std::map<std::string, std::vector<std::size_t>> groups;
  for (std::size_t k = 0; k < written.size(); ++k)
  {
    groups[mesh.patches[written[k]].group].push_back(k);
  }
  std::erase_if(groups,
                [&](const auto& group)
                {
                  const auto& [name, members] = group;
                  return name.empty() || (members.size() == 1 && names[members[0]] == name);
                });
  std::ranges::for_each(groups, [&](const auto& group) { names.push_back(group.first); });
  names = toFoamWords(names);

  for (std::size_t first = result.neighbours.size(); const Id index : written)
  {
    const MeshPatch& patch = mesh.patches[index];
    const auto wordOf = [&](Id of)
    { return names[std::ranges::lower_bound(written, of) - written.begin()]; };
    result.patches.push_back({wordOf(index),
                              patch.rankBeyond >= 0 ? "processor" : foamTypeOf(patch.type), first,
                              mesh.boundaryOf(index).size(), "",
                              patch.partner < 0 ? "" : wordOf(patch.partner), patch.rankBeyond});
    first += result.patches.back().faceCount;
  }
  for (std::size_t word = written.size(); const auto& [name, members] : groups)
  {
    std::ranges::for_each(members, [&](std::size_t k) { result.patches[k].group = names[word]; });
    ++word;
  }
}

std::vector<PolyMesh::Zone> withLegalNames(std::vector<PolyMesh::Zone> zones)
{
  std::vector<std::string> names(zones.size());
  std::ranges::transform(zones, names.begin(), &PolyMesh::Zone::name);
  names = toFoamWords(names);
  for (std::size_t zone = 0; zone < zones.size(); ++zone)
  {
    zones[zone].name = names[zone];
  }
  return zones;
}

std::vector<PolyMesh::Zone> cellZonesOf(const MeshZones& from, const std::vector<Label>& order)
{
  std::vector<PolyMesh::Zone> zones;
  for (const std::string& name : from.names)
  {
    zones.push_back({name, {}, {}});
  }
  for (Label cell = 0; cell < std::ssize(from.ofCell); ++cell)
  {
    zones[from.ofCell[order[cell]]].members.push_back(cell);
  }
  return withLegalNames(std::move(zones));
}

std::vector<PolyMesh::Zone> faceZonesOf(const NamedMesh& mesh, const FaceLister& faces,
                                        const PatchFaces& patches, Id innerCount)
{
  std::map<std::pair<Id, Id>, Id> labelsOnSeams;
  for (Id patch = 0, label = innerCount; patch < std::ssize(patches);
       label += std::ssize(patches[patch++]))
  {
    for (Id k = 0; mesh.patches[patch].rankBeyond >= 0 && k < std::ssize(patches[patch]); ++k)
    {
      labelsOnSeams[placeOf(patches[patch][k].named)] = label + k;
    }
  }
  std::vector<PolyMesh::Zone> zones;
  for (Id patch = 0; patch < std::ssize(mesh.patches); ++patch)
  {
    if (mesh.patches[patch].type != PatchType::Internal ||
        (mesh.interfacesOf(patch).empty() && !mesh.patches[patch].isInnerInWhole))
    {
      continue;
    }
    std::vector<std::pair<Id, bool>> members;
    for (const NamedFace& named : mesh.interfacesOf(patch))
    {
      const auto onSeam = labelsOnSeams.find(placeOf(named));
      if (const Id label = onSeam != labelsOnSeams.end() ? onSeam->second : faces.labelOf(named);
          label >= 0)
      {
        members.emplace_back(label, named.isBack);
      }
    }
    std::ranges::sort(members);
    PolyMesh::Zone& zone = zones.emplace_back(PolyMesh::Zone{mesh.patches[patch].name, {}, {}});
    for (const auto& [label, isFlipped] : members)
    {
      zone.members.push_back(static_cast<Label>(label));
      zone.flips.push_back(isFlipped ? 1 : 0);
    }
  }
  return withLegalNames(std::move(zones));
}

} // namespace

PolyMesh toPolyMesh(NamedMesh mesh, Progress& progress)
{
  progress.stage(0.5, 0.8);
  const std::vector<Label> order = reverseCuthillMcKee(mesh.links, progress);
  Buffer<Label> labels(order.size());
  forEach(order.size(), 16384, progress,
          [&](std::size_t label) { labels[order[label]] = static_cast<Label>(label); });

  PolyMesh result;
  result.rank = mesh.rank;
  result.rankCount = mesh.rankCount;
  result.cellCount = order.size();
  FaceLister faces(mesh, labels, progress);
  const PatchFaces patchFaces = orderPatchFaces(mesh, labels, progress);
  faces.list(patchFaces, result);
  describePatches(mesh, result);
  result.cellZones = cellZonesOf(mesh.zones, order);
  result.faceZones = faceZonesOf(mesh, faces, patchFaces, std::ssize(result.neighbours));
  result.points = std::move(mesh.cells.points);
  return result;
}

} // namespace kerf
