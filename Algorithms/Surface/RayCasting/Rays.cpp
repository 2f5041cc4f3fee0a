#include "Surface/RayCasting/Rays.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Surface/RayCasting/Roots.h"

#include <bit>
#include <cmath>
#include <numeric>

namespace kerf::surface
{
namespace
{

constexpr int tileWidth = 8; ///< The rays of the smallest beam fill a batch.

/// Adds the parts of `box`, no longer than `length`, that intervals cannot rule out.
void addSlabs(const Tape& tape, Box box, double length, std::vector<Slab>& slabs)
{
  const double bottom = box.min().z();
  const double top = box.max().z();
  thread_local Tape shorter;
  const Interval range = tape.prune(box, shorter);
  if (range.lower >= 0 || range.upper < 0)
  {
    return;
  }
  if (top - bottom <= length)
  {
    slabs.push_back({bottom, top, shorter});
    return;
  }
  const Tape local = shorter;
  const double middle = box.center().z();
  for (const auto& [from, to] : {std::pair(bottom, middle), std::pair(middle, top)})
  {
    box.min().z() = from;
    box.max().z() = to;
    addSlabs(local, box, length, slabs);
  }
}

/// Finds the hits of a few rays that lie close together, by halving them all in step.
class Bundle
{
public:
  /// Returns the hits by ray and then by height.
  const std::vector<RayHit>& cast(std::span<const Vec2> rays, const RayGrid& grid,
                                  std::span<const Slab> slabs)
  {
    m_rays = rays;
    m_hits.clear();
    Box box = grid.beam(rays.front(), rays.back());
    for (const Slab& slab : slabs)
    {
      box.min().z() = slab.bottom;
      box.max().z() = slab.top;
      search(slab, slab.slope ? *slab.slope : slab.tape.slope(box, 2), grid.resolution);
    }
    sortHits();
    dropGrazingHits();
    return m_hits;
  }

private:
  struct Part
  {
    int ray;
    double bottom;
    double top;
    double bottomValue;
    double topValue;

    [[nodiscard]] bool changesSign() const { return (bottomValue < 0) != (topValue < 0); }
  };

  [[nodiscard]] Vec3 point(int ray, double height) const
  {
    return {m_rays[ray].x(), m_rays[ray].y(), height};
  }

  void evaluate(const Tape& tape)
  {
    m_values.resize(m_points.size());
    tape.evaluate(m_points, m_values);
  }

  void search(const Slab& slab, const Interval& slope, double resolution)
  {
    const auto count = static_cast<int>(m_rays.size());
    m_points.resize(2 * m_rays.size());
    for (int ray = 0; ray < count; ++ray)
    {
      m_points[2 * ray] = point(ray, slab.bottom);
      m_points[2 * ray + 1] = point(ray, slab.top);
    }
    evaluate(slab.tape);
    const bool monotone = slope.lower >= 0 || slope.upper <= 0;
    m_parts.clear();
    for (int ray = 0; ray < count; ++ray)
    {
      if (const Part part = {ray, slab.bottom, slab.top, m_values[2 * ray], m_values[2 * ray + 1]};
          !monotone || part.changesSign())
      {
        m_parts.push_back(part);
      }
    }
    for (double length = slab.top - slab.bottom; !monotone && length > resolution; length /= 2)
    {
      std::erase_if(m_parts, [&](const Part& part) { return isClear(part, slab.tape, slope); });
      halveParts(slab.tape);
    }
    polishParts(slab.tape);
  }

  [[nodiscard]] bool isClear(const Part& part, const Tape& tape, const Interval& slope) const
  {
    if (part.changesSign())
    {
      return false;
    }
    if (slope.undefined)
    {
      const Interval range =
        tape.interval({point(part.ray, part.bottom), point(part.ray, part.top)});
      return range.lower >= 0 || range.upper < 0;
    }
    // The shortest way to zero and back at the steepest slopes.
    const double way = part.bottomValue < 0
                         ? -part.bottomValue / slope.upper + part.topValue / slope.lower
                         : -part.bottomValue / slope.lower + part.topValue / slope.upper;
    return way > part.top - part.bottom;
  }

  void halveParts(const Tape& tape)
  {
    m_points.resize(m_parts.size());
    std::ranges::transform(m_parts, m_points.begin(),
                           [&](const Part& part)
                           { return point(part.ray, (part.bottom + part.top) / 2); });
    evaluate(tape);
    m_parts.resize(2 * m_values.size());
    for (std::size_t index = 0; index < m_values.size(); ++index)
    {
      Part& upper = m_parts[m_values.size() + index] = m_parts[index];
      m_parts[index].top = upper.bottom = (upper.bottom + upper.top) / 2;
      m_parts[index].topValue = upper.bottomValue = m_values[index];
    }
  }

  void polishParts(const Tape& tape)
  {
    std::erase_if(m_parts, [](const Part& part) { return !part.changesSign(); });
    m_brackets.clear();
    for (const Part& part : m_parts)
    {
      m_brackets.push_back(Bracket::between(point(part.ray, part.bottom), part.bottomValue,
                                            point(part.ray, part.top), part.topValue));
    }
    polishRoots(tape, m_brackets);
    for (std::size_t index = 0; index < m_parts.size(); ++index)
    {
      m_hits.push_back({m_parts[index].ray, m_brackets[index].inside.z()});
    }
  }

  /// By counting. The slabs ascend, so a ray's few hits are then nearly in order.
  void sortHits()
  {
    m_ends.assign(m_rays.size() + 1, 0);
    for (const RayHit& hit : m_hits)
    {
      ++m_ends[hit.ray + 1];
    }
    std::partial_sum(m_ends.begin(), m_ends.end(), m_ends.begin());
    m_unsorted.swap(m_hits);
    m_hits.resize(m_unsorted.size());
    for (const RayHit& hit : m_unsorted)
    {
      m_hits[m_ends[hit.ray]++] = hit;
    }
    if (!std::is_sorted(m_hits.begin(), m_hits.end()))
    {
      std::sort(m_hits.begin(), m_hits.end());
    }
  }

  /// A ray that only touches the surface enters and leaves at one point.
  void dropGrazingHits()
  {
    std::size_t kept = 0;
    for (const RayHit& hit : m_hits)
    {
      if (kept > 0 && m_hits[kept - 1] == hit)
      {
        --kept;
        continue;
      }
      m_hits[kept++] = hit;
    }
    m_hits.resize(kept);
  }

  std::span<const Vec2> m_rays;
  std::vector<Part> m_parts;
  std::vector<Vec3> m_points;
  std::vector<double> m_values;
  std::vector<Bracket> m_brackets;
  std::vector<RayHit> m_hits;
  std::vector<RayHit> m_unsorted;
  std::vector<int> m_ends;
};

Bundle& threadBundle()
{
  thread_local Bundle bundle;
  return bundle;
}

class BeamTree
{
public:
  BeamTree(const RayGrid& grid, Progress& progress)
    : m_grid(grid)
    , m_progress(progress)
    , m_tilesInRow((grid.columns() + tileWidth - 1) / tileWidth)
    , m_tiles(static_cast<std::size_t>(m_tilesInRow) * ((grid.rows() + tileWidth - 1) / tileWidth))
  {
    m_hits.first.resize(grid.ray(0, grid.rows()) + 1);
  }

  /// Searches the square of rays with this lower corner and width, within its parent's slabs.
  void descend(int column, int row, int width, std::span<const Slab> outer)
  {
    const int endColumn = std::min(column + width, m_grid.columns());
    const int endRow = std::min(row + width, m_grid.rows());
    if (column >= endColumn || row >= endRow)
    {
      return;
    }
    const std::vector<Slab> slabs = narrowSlabs(
      outer, m_grid.beam(m_grid.position(column, row), m_grid.position(endColumn - 1, endRow - 1)),
      1.5 * width * m_grid.spacing);
    if (slabs.empty())
    {
      return;
    }
    if (width <= tileWidth)
    {
      castTile(column, row, endColumn - column, endRow - row, slabs);
      return;
    }
    const int half = width / 2;
    tbb::parallel_for(0, 4,
                      [&](int child)
                      { descend(column + child % 2 * half, row + child / 2 * half, half, slabs); });
  }

  Hits collect()
  {
    if (std::accumulate(m_hits.first.begin(), m_hits.first.end(), 0LL) > maxHits)
    {
      throw InputError(
        "The rays meet the surface more than {} million times. Lower QuadtreeLevels.",
        maxHits / 1'000'000);
    }
    std::partial_sum(m_hits.first.begin(), m_hits.first.end(), m_hits.first.begin());
    m_hits.points.reserve(m_hits.first.back() * 5LL / 4); // Contours add to them.
    m_hits.points.resize(m_hits.first.back());
    forEach(m_tiles.size(), 64, m_progress, [&](std::size_t tile) { place(tile); });
    return std::move(m_hits);
  }

private:
  static constexpr long long maxHits = 200'000'000;

  void castTile(int column, int row, int columns, int rows, std::span<const Slab> slabs)
  {
    m_progress.report(static_cast<double>(m_tilesDone++) / static_cast<double>(m_tiles.size()));
    std::array<Vec2, tileWidth * tileWidth> rays;
    for (int ray = 0; ray < columns * rows; ++ray)
    {
      rays[ray] = m_grid.position(column + ray % columns, row + ray / columns);
    }
    const auto& hits = threadBundle().cast(std::span(rays).first(columns * rows), m_grid, slabs);
    auto& heights =
      m_tiles[static_cast<std::size_t>(row / tileWidth) * m_tilesInRow + column / tileWidth];
    heights.reserve(hits.size());
    for (const auto& [ray, height] : hits)
    {
      ++m_hits.first[m_grid.ray(column + ray % columns, row + ray / columns) + 1];
      heights.push_back(height);
    }
  }

  void place(std::size_t tile)
  {
    auto height = m_tiles[tile].begin();
    for (int local = 0; height != m_tiles[tile].end(); ++local)
    {
      const int column = static_cast<int>(tile % m_tilesInRow) * tileWidth + local % tileWidth;
      const int row = static_cast<int>(tile / m_tilesInRow) * tileWidth + local / tileWidth;
      const std::size_t ray = m_grid.ray(column, row);
      for (MeshIndex hit = 0;
           column < m_grid.columns() && hit < m_hits.first[ray + 1] - m_hits.first[ray]; ++hit)
      {
        m_hits.points[m_hits.first[ray] + hit] << m_grid.position(column, row), *height++;
      }
    }
  }

  const RayGrid& m_grid;
  Progress& m_progress;
  int m_tilesInRow;
  std::vector<std::vector<double>> m_tiles; ///< The heights of each tile's hits.
  std::atomic<std::size_t> m_tilesDone = 0;
  Hits m_hits;
};

} // namespace

RayGrid::RayGrid(const Box& bounds, int quadtreeLevels, int rayLevels)
  : spacing(std::ldexp(bounds.sizes().maxCoeff(), -quadtreeLevels))
  , resolution(std::ldexp(bounds.sizes().maxCoeff(), -rayLevels))
  , bottom(bounds.min().z() - 0.3183099 * spacing)
  , top(bounds.max().z() + 0.5772157 * spacing)
{
  // The odd fractions keep samples off the planes that people type. Where two solids abut in such
  // a plane the function touches zero, which would look like a crack.
  for (int axis = 0; axis < 2; ++axis)
  {
    const int count = static_cast<int>(std::ceil(bounds.sizes()[axis] / spacing)) + 2;
    const double first =
      bounds.center()[axis] - spacing * (0.5 * count - (axis == 0 ? 0.5137219 : 0.4791873));
    for (int line = 0; line < count; ++line)
    {
      lines[axis].push_back(first + spacing * line);
    }
  }
}

Hits castRays(const Tape& tape, const RayGrid& grid, Progress& progress)
{
  BeamTree tree(grid, progress);
  const Slab whole = {grid.bottom, grid.top, tape};
  tree.descend(0, 0,
               static_cast<int>(std::bit_ceil<unsigned>(std::max(grid.columns(), grid.rows()))),
               {&whole, 1});
  return tree.collect();
}

std::vector<Slab> narrowSlabs(std::span<const Slab> outer, Box beam, double length)
{
  std::vector<Slab> slabs;
  for (const Slab& slab : outer)
  {
    beam.min().z() = slab.bottom;
    beam.max().z() = slab.top;
    addSlabs(slab.tape, beam, length, slabs);
  }
  return slabs;
}

std::vector<RayHit> castBundle(std::span<const Slab> slabs, const RayGrid& grid,
                               std::span<const Vec2> rays)
{
  return threadBundle().cast(rays, grid, slabs);
}

} // namespace kerf::surface
