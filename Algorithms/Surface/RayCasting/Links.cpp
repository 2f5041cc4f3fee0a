#include "Surface/RayCasting/Links.h"

#include "Core/Parallel.h"

#include <numeric>
#include <optional>

namespace kerf::surface
{
namespace
{

constexpr int maxSectionHalvings = 5;

struct SectionRay
{
  Vec2 position;
  std::vector<double> heights;

  [[nodiscard]] int count() const { return static_cast<int>(heights.size()); }
};

/// Each hit's partner, where the hits of the second ray are numbered after those of the first.
using Pairing = std::vector<int>;

/// Between a hit and the next higher one of either ray, just one ray is inside, or both are alike.
/// The first kind of gap is a wall of the section, and joins the two.
Pairing pairByHeight(const SectionRay& a, const SectionRay& b)
{
  std::vector<int> order(a.count() + b.count());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::inplace_merge(
    order, order.begin() + a.count(), {},
    [&](int hit) { return hit < a.count() ? a.heights[hit] : b.heights[hit - a.count()]; });
  Pairing partner(order.size());
  for (std::size_t at = 0; at < order.size(); at += 2)
  {
    partner[order[at]] = order[at + 1];
    partner[order[at + 1]] = order[at];
  }
  return partner;
}

/// A contour that turns back might instead lead to any other hit, as along a thin slanted wedge.
bool isInDoubt(const Pairing& partner, int firstCount)
{
  bool turns = false;
  for (int hit = 0; hit < static_cast<int>(partner.size()); ++hit)
  {
    turns = turns || (hit < firstCount) == (partner[hit] < firstCount);
  }
  return turns && partner.size() > 2;
}

/// Follows each contour through two strips that share a ray with `shared` hits.
Pairing joinStrips(const Pairing& left, const Pairing& right, int shared)
{
  const int before = static_cast<int>(left.size()) - shared;
  Pairing partner(left.size() + right.size() - 2 * shared);
  for (int hit = 0; hit < static_cast<int>(partner.size()); ++hit)
  {
    bool onLeft = hit < before;
    int at = onLeft ? left[hit] : right[hit - before + shared];
    while (onLeft ? at >= before : at < shared)
    {
      at = onLeft ? right[at - before] : left[at + before];
      onLeft = !onLeft;
    }
    partner[hit] = onLeft ? at : at - shared + before;
  }
  return partner;
}

/// Links the rays of one square of the grid to their neighbours towards +x and +y.
class SquareLinker
{
public:
  static constexpr int width = 16;

  SquareLinker(const Tape& tape, const RayGrid& grid, const Hits& hits, int column, int row)
    : m_tape(tape)
    , m_grid(grid)
    , m_hits(hits)
    , m_column(column)
    , m_row(row)
  {
  }

  void link(Links& links)
  {
    for (int row = m_row; row < std::min(m_row + width, m_grid.rows() - 1); ++row)
    {
      for (int column = m_column; column < std::min(m_column + width, m_grid.columns() - 1);
           ++column)
      {
        linkStrip(column, row, 0, links);
        linkStrip(column, row, 1, links);
      }
    }
  }

private:
  void linkStrip(int column, int row, int axis, Links& links)
  {
    const std::size_t rayA = m_grid.ray(column, row);
    const std::size_t rayB = m_grid.ray(column + 1 - axis, row + axis);
    const MeshIndex a = m_hits.first[rayA];
    const MeshIndex b = m_hits.first[rayB];
    const int count = m_hits.first[rayA + 1] - a;
    if (count == m_hits.first[rayB + 1] - b && runSideBySide(a, b, count))
    {
      for (int hit = 0; hit < count; ++hit)
      {
        links[dartOf(a + hit, axis)] = dartOf(b + hit, axis + 2);
        links[dartOf(b + hit, axis + 2)] = dartOf(a + hit, axis);
      }
      return;
    }
    const Pairing partner =
      trace(rayAt(column, row), rayAt(column + 1 - axis, row + axis), maxSectionHalvings);
    const auto dart = [&](int hit)
    { return hit < count ? dartOf(a + hit, axis) : dartOf(b + hit - count, axis + 2); };
    for (int hit = 0; hit < static_cast<int>(partner.size()); ++hit)
    {
      links[dart(hit)] = dart(partner[hit]);
    }
  }

  [[nodiscard]] bool runSideBySide(MeshIndex a, MeshIndex b, int count) const
  {
    const auto height = [&](MeshIndex hit) { return m_hits.points[hit].z(); };
    bool apart = true;
    for (int hit = 1; hit < count; ++hit)
    {
      apart =
        apart && height(a + hit - 1) < height(b + hit) && height(b + hit - 1) < height(a + hit);
    }
    return apart;
  }

  [[nodiscard]] SectionRay rayAt(int column, int row) const
  {
    SectionRay result = {m_grid.position(column, row), {}};
    const std::size_t ray = m_grid.ray(column, row);
    for (MeshIndex hit = m_hits.first[ray]; hit < m_hits.first[ray + 1]; ++hit)
    {
      result.heights.push_back(m_hits.points[hit].z());
    }
    return result;
  }

  const std::vector<Slab>& squareSlabs()
  {
    if (!m_squareSlabs)
    {
      const Slab whole = {m_grid.bottom, m_grid.top, m_tape};
      m_squareSlabs = narrowSlabs({&whole, 1},
                                  m_grid.beam(m_grid.position(m_column, m_row),
                                              m_grid.position(m_column + width, m_row + width)),
                                  width * m_grid.spacing / 2);
    }
    return *m_squareSlabs;
  }

  Pairing trace(const SectionRay& a, const SectionRay& b, int halvings)
  {
    Pairing partner = pairByHeight(a, b);
    if (halvings == 0 || !isInDoubt(partner, a.count()))
    {
      return partner;
    }
    if (halvings == maxSectionHalvings)
    {
      Box beam = m_grid.beam(a.position, b.position);
      m_stripSlabs = narrowSlabs(squareSlabs(), beam, width * m_grid.spacing / 2);
      for (Slab& slab : m_stripSlabs)
      {
        beam.min().z() = slab.bottom;
        beam.max().z() = slab.top;
        slab.slope = slab.tape.slope(beam, 2);
      }
    }
    const Vec2 position = (a.position + b.position) / 2;
    SectionRay middle = {position, {}};
    std::ranges::transform(castBundle(m_stripSlabs, m_grid, {&position, 1}),
                           std::back_inserter(middle.heights), &RayHit::height);
    return joinStrips(trace(a, middle, halvings - 1), trace(middle, b, halvings - 1),
                      middle.count());
  }

  const Tape& m_tape;
  const RayGrid& m_grid;
  const Hits& m_hits;
  int m_column;
  int m_row;
  std::optional<std::vector<Slab>> m_squareSlabs;
  std::vector<Slab> m_stripSlabs;
};

} // namespace

Links linkHits(const Tape& tape, const RayGrid& grid, const Hits& hits, Progress& progress)
{
  constexpr int width = SquareLinker::width;
  const std::size_t across = grid.columns() / width + 1;
  Links links(4 * hits.points.size());
  forEach(across * (grid.rows() / width + 1), 4, progress,
          [&](std::size_t square)
          {
            SquareLinker(tape, grid, hits, static_cast<int>(square % across) * width,
                         static_cast<int>(square / across) * width)
              .link(links);
          });
  return links;
}

} // namespace kerf::surface
