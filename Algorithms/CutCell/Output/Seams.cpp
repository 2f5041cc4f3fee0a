#include "CutCell/Output/Seams.h"

#include "Core/Error.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace kerf::cutcell
{
namespace
{

using PointBits = std::array<std::uint64_t, 3>;

PointBits bitsOf(const Vec3& point)
{
  return {std::bit_cast<std::uint64_t>(point.x()), std::bit_cast<std::uint64_t>(point.y()),
          std::bit_cast<std::uint64_t>(point.z())};
}

std::uint64_t mixed(std::uint64_t hash, std::uint64_t value)
{
  hash = (hash ^ value) * 0x9e3779b97f4a7c15U;
  return hash ^ hash >> 29U;
}

struct SeamPoint
{
  PointBits bits;
  Id value;

  auto operator<=>(const SeamPoint&) const = default;
};

/// The least value that any rank gave for a point.
Id leastValueAt(const std::vector<SeamPoint>& sorted, const Vec3& point)
{
  const auto found = std::ranges::lower_bound(sorted, bitsOf(point), {}, &SeamPoint::bits);
  if (found == sorted.end() || found->bits != bitsOf(point))
  {
    throw InputError("The ranks disagree on a point that they share.");
  }
  return found->value;
}

} // namespace

Seams::Seams(Drafts& drafts, const Buffer<Vec3>& points, Team& team, int ghostLayers)
  : m_drafts(drafts)
  , m_points(points)
  , m_team(team)
  , m_ghostLayers(ghostLayers)
  , m_borrowed(cellsWithin(std::max(1, ghostLayers), true))
  , m_published(cellsWithin(std::max(1, ghostLayers), false))
{
}

/// The cells within so many layers of this rank's own, or of the others'. A layer shares a point.
std::vector<bool> Seams::cellsWithin(int layers, bool ofOwn) const
{
  const auto& cells = m_drafts.cells;
  std::vector<bool> found(cells.size());
  std::vector<bool> isReached(m_points.size());
  for (int layer = 0; layer < layers; ++layer)
  {
    for (std::size_t k = 0; k < cells.size(); ++k)
    {
      if (layer == 0 ? isOwn(cells[k]) == ofOwn : found[k])
      {
        std::ranges::for_each(m_drafts.pointsOf(cells[k]),
                              [&](Index point) { isReached[point] = true; });
      }
    }
    for (std::size_t k = 0; k < cells.size(); ++k)
    {
      found[k] = isOwn(cells[k]) != ofOwn &&
                 std::ranges::any_of(m_drafts.pointsOf(cells[k]),
                                     [&](Index point) { return isReached[point]; });
    }
  }
  return found;
}

/// A hash of all that makes a cell, whatever numbers its points have on this rank.
std::uint64_t Seams::keyOf(const Drafts::Cell& cell) const
{
  std::uint64_t hash = mixed(cell.material, cell.rank + 1);
  std::array<Index, 4> spare{};
  for (Index face = 0; face < m_drafts.faceCountOf(cell); ++face)
  {
    for (const Index point : m_drafts.cornersOf(cell, face, spare))
    {
      std::ranges::for_each(bitsOf(m_points[point]),
                            [&](std::uint64_t bits) { hash = mixed(hash, bits); });
    }
  }
  return hash;
}

bool Seams::ranksAgree()
{
  std::vector<std::uint64_t> keys;
  for (std::size_t k = 0; k < m_published.size(); ++k)
  {
    if (m_published[k])
    {
      keys.push_back(keyOf(m_drafts.cells[k]));
    }
  }
  keys = m_team.gather(keys);
  std::ranges::sort(keys);
  int strangers = 0;
  for (std::size_t k = 0; k < m_borrowed.size(); ++k)
  {
    strangers +=
      m_borrowed[k] && !std::ranges::binary_search(keys, keyOf(m_drafts.cells[k])) ? 1 : 0;
  }
  return m_team.sum(std::vector{strangers})[0] == 0;
}

void Seams::dropHalo()
{
  for (std::size_t k = 0; k < m_borrowed.size(); ++k)
  {
    if (!isOwn(m_drafts.cells[k]) && !(m_borrowed[k] && m_ghostLayers > 0))
    {
      m_drafts.cells[k].pointCount = 0;
    }
  }
}

Id Seams::firstIdFor(Id count)
{
  const std::vector<Id> counts = m_team.gather(std::vector{count});
  return std::accumulate(counts.begin(), counts.begin() + m_team.rank(), Id{0});
}

void Seams::number(CutCellMesh& mesh)
{
  std::vector<bool> published; // From here on, for each cell of the mesh.
  for (std::size_t k = 0; k < m_published.size(); ++k)
  {
    if (m_drafts.cells[k].pointCount > 0)
    {
      published.push_back(m_published[k]);
    }
  }
  m_published = std::move(published);
  mesh.isDistributed = true;
  numberCells(mesh);
  numberPoints(mesh);
}

void Seams::numberCells(CutCellMesh& mesh)
{
  std::vector<const Drafts::Cell*> cells;
  for (const Drafts::Cell& cell : m_drafts.cells)
  {
    if (cell.pointCount > 0)
    {
      cells.push_back(&cell);
    }
  }
  mesh.globalCellIds = Buffer<Id>(cells.size());
  mesh.isGhostCell = Buffer<std::uint8_t>(cells.size());
  Id next =
    firstIdFor(std::ranges::count_if(cells, [&](const auto* cell) { return isOwn(*cell); }));
  std::vector<Numbered> numbered;
  for (std::size_t k = 0; k < cells.size(); ++k)
  {
    mesh.isGhostCell[k] = isOwn(*cells[k]) ? 0 : 1;
    mesh.globalCellIds[k] = isOwn(*cells[k]) ? next++ : -1;
    if (m_published[k] && m_ghostLayers > 0)
    {
      numbered.push_back({keyOf(*cells[k]), mesh.globalCellIds[k]});
    }
  }
  numbered = m_team.gather(numbered);
  std::ranges::sort(numbered, {}, &Numbered::key);
  for (std::size_t k = 0; k < cells.size(); ++k)
  {
    if (!isOwn(*cells[k])) // It is there, since the ranks agree.
    {
      mesh.globalCellIds[k] =
        std::ranges::lower_bound(numbered, keyOf(*cells[k]), {}, &Numbered::key)->id;
    }
  }
}

/// A point belongs to the lowest rank that has a cell at it.
void Seams::numberPoints(CutCellMesh& mesh)
{
  const PolyhedralMesh& cells = mesh.cells;
  std::vector<bool> isUsed(cells.points.size());
  std::vector<bool> isPublished(cells.points.size());
  for (std::size_t cell = 0; cell < cells.cellCount(); ++cell)
  {
    for (Id at = cells.offsets[cell]; at < cells.offsets[cell + 1] && mesh.isGhostCell[cell] == 0;
         ++at)
    {
      isUsed[cells.connectivity[at]] = true;
      isPublished[cells.connectivity[at]] =
        isPublished[cells.connectivity[at]] || m_published[cell];
    }
  }
  const auto publish = [&](const auto& valueOf)
  {
    std::vector<SeamPoint> seam;
    for (std::size_t point = 0; point < isPublished.size(); ++point)
    {
      if (isPublished[point] && valueOf(point) >= 0)
      {
        seam.push_back({bitsOf(cells.points[point]), valueOf(point)});
      }
    }
    seam = m_team.gather(seam);
    std::ranges::sort(seam);
    return seam;
  };

  const std::vector<SeamPoint> users = publish([&](std::size_t) { return m_team.rank(); });
  mesh.isGhostPoint = Buffer<std::uint8_t>(isUsed.size());
  for (std::size_t point = 0; point < isUsed.size(); ++point)
  {
    const bool isOwned =
      isUsed[point] &&
      (!isPublished[point] || leastValueAt(users, cells.points[point]) == m_team.rank());
    mesh.isGhostPoint[point] = isOwned ? 0 : 1;
  }
  Id next = firstIdFor(std::ranges::count(mesh.isGhostPoint, 0));
  mesh.globalPointIds = Buffer<Id>(isUsed.size());
  std::ranges::transform(mesh.isGhostPoint, mesh.globalPointIds.begin(),
                         [&](std::uint8_t isGhost) { return isGhost != 0 ? -1 : next++; });
  const std::vector<SeamPoint> ids =
    publish([&](std::size_t point) { return mesh.globalPointIds[point]; });
  for (std::size_t point = 0; point < isUsed.size(); ++point)
  {
    if (mesh.isGhostPoint[point] != 0)
    {
      mesh.globalPointIds[point] = leastValueAt(ids, cells.points[point]);
    }
  }
}

} // namespace kerf::cutcell
