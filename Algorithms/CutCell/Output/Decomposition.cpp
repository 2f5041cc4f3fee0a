#include "CutCell/Output/Decomposition.h"

#include "Core/Parallel.h"
#include "CutCell/Output/Cones.h"
#include "CutCell/Output/FaceTiling.h"

#include <tbb/parallel_sort.h>

#include <numeric>

namespace kerf::cutcell
{
namespace
{

/// The new points of bent faces. Both cells at a face list one, and the first of the two is used.
class Hubs
{
public:
  Hubs(const Drafts& drafts, Buffer<Vec3>& points, Progress& progress)
  {
    produceInOrder<Run<Hub>>(
      drafts.cells.size(), 1024, progress,
      [&](std::size_t begin, std::size_t end, Run<Hub>& found)
      {
        found.clear();
        std::for_each(&drafts.cells[begin], &drafts.cells[end - 1] + 1,
                      [&](const Drafts::Cell& cell) { list(drafts, cell, points, found); });
      },
      [&](Run<Hub>& found) { found.reserveIn(m_hubs); },
      [&](Run<Hub>& found) { found.copyTo(m_hubs); });

    Buffer<Index> order(m_hubs.size());
    std::iota(order.begin(), order.end(), 0);
    tbb::parallel_sort(order.begin(), order.end(),
                       [&](Index a, Index b)
                       { return std::pair(m_hubs[a].key, a) < std::pair(m_hubs[b].key, b); });
    m_first = static_cast<Index>(points.extend(m_hubs.size()));
    std::ranges::transform(m_hubs, points.begin() + m_first, &Hub::at);
    m_order = std::move(order);
  }

  [[nodiscard]] Index of(const FaceTiling& face) const
  {
    return m_first + *std::ranges::lower_bound(m_order, face.key(), {},
                                               [&](Index hub) { return m_hubs[hub].key; });
  }

private:
  struct Hub
  {
    std::uint64_t key;
    Vec3 at;
  };

  static void list(const Drafts& drafts, const Drafts::Cell& cell, const Buffer<Vec3>& points,
                   Run<Hub>& found)
  {
    std::array<Index, 4> spare{};
    for (Index face = 0;
         cell.pointCount > 0 && cell.faceWords > 0 && face < drafts.faceCountOf(cell); ++face)
    {
      const FaceTiling tiling(drafts.cornersOf(cell, face, spare), points);
      if (const std::optional<Vec3> at = tiling.hub(drafts.areStarShaped))
      {
        found.push({tiling.key(), *at});
      }
    }
  }

  Buffer<Hub> m_hubs;
  Buffer<Index> m_order;
  Index m_first = 0;
};

struct ConeChunk
{
  Run<Drafts::Cell> cells;
  Run<Index> words;
  Run<Vec3> apexes; ///< Numbered from `firstApex` on.
};

Vec3 centreOf(const Drafts& drafts, const Drafts::Cell& cell, const Buffer<Vec3>& points)
{
  boost::container::small_vector<FaceGeometry, 16> faces;
  std::array<Index, 4> spare{};
  for (Index face = 0; face < drafts.faceCountOf(cell); ++face)
  {
    faces.push_back(faceGeometry(CornerPoints(points, drafts.cornersOf(cell, face, spare))));
  }
  return cellGeometry({faces.data(), faces.size()}).centre;
}

/// A cell's faces as tiles over its own list of points.
class TiledCell
{
public:
  /// `hubOf(tiling)` gives the index of a face's new point.
  template <typename HubOf>
  TiledCell(const Drafts& drafts, const Drafts::Cell& cell, const Buffer<Vec3>& points,
            const HubOf& hubOf)
    : m_origin(points[drafts.pointsOf(cell)[0]])
  {
    std::array<Index, 4> spare{};
    for (Index face = 0; face < drafts.faceCountOf(cell); ++face)
    {
      const FaceTiling tiling(drafts.cornersOf(cell, face, spare), points);
      const std::optional<Vec3> at = tiling.hub(drafts.areStarShaped);
      const std::optional<Index> hub = at ? std::optional(hubOf(tiling)) : std::nullopt;
      for (const FaceTiling::Corners& corners : tiling.tiles(hub))
      {
        Tile& tile =
          m_tiles.emplace_back(Tile{{}, static_cast<int>(corners.size()), static_cast<int>(face)});
        std::ranges::transform(corners, tile.corners.begin(),
                               [&](Index point)
                               { return placeOf(point, point == hub ? *at : points[point]); });
      }
    }
    dropTwins(drafts, cell);
    if (drafts.areStarShaped)
    {
      m_centre = centreOf(drafts, cell, points) - m_origin;
    }
  }

  std::optional<std::vector<Cone>> fill(const Frame& frame)
  {
    constexpr unsigned attempts = 16;
    if (m_centre && !m_isPinched)
    {
      std::vector<Cone> cones(m_tiles.size());
      std::ranges::transform(m_tiles, cones.begin(),
                             [&](const Tile& tile) {
                               return Cone{tile, static_cast<int>(m_offsets.size())};
                             });
      m_offsets.push_back(*m_centre);
      return cones;
    }
    return m_isPinched ? std::nullopt
                       : fillWithCones(m_tiles, m_offsets,
                                       0.25 * frame.margin * frame.step.minCoeff(), attempts);
  }

protected:
  Vec3 m_origin;
  std::vector<Tile> m_tiles;
  std::vector<Index> m_ids;
  std::vector<Vec3> m_offsets;

private:
  /// Two faces can cut off the same triangle. It is then left to the cells on either side of it.
  void dropTwins(const Drafts& drafts, const Drafts::Cell& cell)
  {
    const auto isOuter = [&](const Tile& tile)
    {
      bool isFound = false;
      for (Index k = 0; k < cell.outerCount; ++k)
      {
        isFound |= drafts.outerFaceOf(cell, k).face == tile.face;
      }
      return isFound;
    };
    for (auto tile = m_tiles.begin(); tile != m_tiles.end(); ++tile)
    {
      const auto isTwin = [&](const Tile& other)
      {
        return other.size == 3 && tile->size == 3 && other.face != tile->face &&
               std::is_permutation(other.corners.begin(), other.corners.begin() + 3,
                                   tile->corners.begin());
      };
      if (const auto twin = std::find_if(m_tiles.begin(), tile, isTwin); twin != tile)
      {
        m_isPinched |= isOuter(*twin) || isOuter(*tile);
        twin->size = tile->size = 0;
      }
    }
    std::erase_if(m_tiles, [](const Tile& tile) { return tile.size == 0; });
  }

  std::optional<Vec3> m_centre; ///< If it sees every tile.
  bool m_isPinched = false;     ///< At a boundary or an interface, which would lose a face.

  int placeOf(Index point, const Vec3& at)
  {
    const auto place = static_cast<int>(std::ranges::find(m_ids, point) - m_ids.begin());
    if (place == std::ssize(m_ids))
    {
      m_ids.push_back(point);
      m_offsets.emplace_back(at - m_origin);
    }
    return place;
  }
};

/// Splits one cell.
class Decomposer : TiledCell
{
public:
  Decomposer(const Drafts& drafts, const Drafts::Cell& cell, const Buffer<Vec3>& points,
             const Hubs& hubs, ConeChunk& chunk)
    : TiledCell(drafts, cell, points, [&](const FaceTiling& face) { return hubs.of(face); })
    , m_drafts(drafts)
    , m_cell(cell)
    , m_chunk(chunk)
  {
  }

  void decompose(Index firstApex, const Frame& frame)
  {
    const std::optional<std::vector<Cone>> cones = fill(frame);
    if (!cones)
    {
      std::vector<int> all(m_ids.size());
      std::iota(all.begin(), all.end(), 0);
      addCell(m_tiles, all, m_cell.volume, true);
      return;
    }
    while (m_ids.size() < m_offsets.size())
    {
      m_chunk.apexes.push(m_origin + m_offsets[m_ids.size()]);
      m_ids.push_back(firstApex + m_chunk.apexes.count() - 1);
    }
    std::ranges::for_each(*cones, [&](const Cone& cone) { addCone(cone); });
  }

private:
  void addCone(const Cone& cone)
  {
    const auto [a, b, c, d] = cone.base.corners;
    const int top = cone.apex;
    const auto volumeOver = [&](int p, int q, int r)
    {
      return (m_offsets[q] - m_offsets[p])
               .cross(m_offsets[r] - m_offsets[p])
               .dot(m_offsets[p] - m_offsets[top]) /
             6;
    };
    const auto side = [&](int p, int q) { return Tile{{p, q, top, 0}, 3, -1}; };
    if (cone.base.size == 3)
    {
      addCell(std::array{side(a, c), side(c, b), side(b, a), cone.base}, std::array{a, c, b, top},
              volumeOver(a, b, c), false);
    }
    else
    {
      addCell(std::array{cone.base, side(a, d), side(d, c), side(c, b), side(b, a)},
              std::array{a, d, c, b, top}, volumeOver(a, b, c) + volumeOver(a, c, d), false);
    }
  }

  void addCell(std::span<const Tile> faces, std::span<const int> corners, double volume,
               bool isUnfilled)
  {
    Run<Index>& words = m_chunk.words;
    Drafts::Cell cell = m_cell;
    cell.volume = volume;
    cell.start = words.count();
    cell.pointCount = static_cast<std::uint16_t>(corners.size());
    cell.outerCount = 0;
    cell.staysPolyhedron = isUnfilled;
    words.push(static_cast<Index>(faces.size()) | Drafts::countBit);
    for (const Tile& face : faces)
    {
      words.push(face.size | Drafts::countBit);
      std::for_each_n(face.corners.begin(), face.size,
                      [&](int corner) { words.push(m_ids[corner]); });
    }
    cell.faceWords = words.count() - cell.start;
    std::ranges::for_each(corners, [&](int corner) { words.push(m_ids[corner]); });
    for (Index k = 0; k < faces.size(); ++k)
    {
      for (Index outer = 0; faces[k].face >= 0 && outer < m_cell.outerCount; ++outer)
      {
        if (Drafts::OuterFace part = m_drafts.outerFaceOf(m_cell, outer);
            part.face == faces[k].face)
        {
          part.face = static_cast<std::uint16_t>(k);
          std::ranges::copy(part.words(), words.add(3));
          ++cell.outerCount;
        }
      }
    }
    m_chunk.cells.push(cell);
  }

  const Drafts& m_drafts;
  const Drafts::Cell& m_cell;
  ConeChunk& m_chunk;
};

void keepHexahedron(const Drafts& drafts, Drafts::Cell cell, ConeChunk& chunk)
{
  const std::size_t count = cell.pointCount + std::size_t{3} * cell.outerCount;
  const Index* words = &drafts.words[std::exchange(cell.start, chunk.words.count())];
  std::copy_n(words, count, chunk.words.add(count));
  chunk.cells.push(cell);
}

void storeCones(ConeChunk& chunk, Index firstApex, Drafts& drafts, Buffer<Vec3>& points)
{
  for (Drafts::Cell& cell : chunk.cells)
  {
    for (Index& word : std::span(&chunk.words[cell.start], cell.faceWords + cell.pointCount))
    {
      word += word >= firstApex && word < Drafts::countBit ? chunk.apexes.start - firstApex : 0;
    }
    cell.start += chunk.words.start;
  }
  chunk.cells.copyTo(drafts.cells);
  chunk.words.copyTo(drafts.words);
  chunk.apexes.copyTo(points);
}

} // namespace

Drafts decomposeCells(const Drafts& drafts, Buffer<Vec3>& points, const Frame& frame,
                      Progress& progress)
{
  const Hubs hubs(drafts, points, progress);
  const auto firstApex = static_cast<Index>(points.size());
  Drafts result;
  produceInOrder<ConeChunk>(
    drafts.cells.size(), 256, progress,
    [&](std::size_t begin, std::size_t end, ConeChunk& chunk)
    {
      chunk.cells.clear();
      chunk.words.clear();
      chunk.apexes.clear();
      for (const Drafts::Cell& cell : std::span(&drafts.cells[begin], end - begin))
      {
        if (cell.pointCount > 0 && cell.faceWords == 0)
        {
          keepHexahedron(drafts, cell, chunk);
        }
        else if (cell.pointCount > 0)
        {
          Decomposer(drafts, cell, points, hubs, chunk).decompose(firstApex, frame);
        }
      }
    },
    [&](ConeChunk& chunk)
    {
      chunk.cells.reserveIn(result.cells);
      chunk.words.reserveIn(result.words);
      chunk.apexes.reserveIn(points);
    },
    [&](ConeChunk& chunk) { storeCones(chunk, firstApex, result, points); });
  return result;
}

} // namespace kerf::cutcell
