#include "Polygon/Offset/Heap.h"

#include "Polygon/Outline.h"

#include <tbb/parallel_invoke.h>

#include <numbers>

namespace kerf::polygon
{
namespace
{

/// With fewer crossings for each point, a sweep of its own costs a group more than it saves.
constexpr double crossingsWorthASweep = 2;

/// Some parts. Their rings stay where they are until they are worth uniting.
struct Pile
{
  Rings rings;
  Crowding crowding;
};

Rings takeRings(std::span<Pile> piles)
{
  Rings all = std::move(piles[0].rings);
  piles[0] = {};
  for (Pile& pile : piles.subspan(1))
  {
    all.addAll(pile.rings);
    pile = {};
  }
  return all;
}

void thinPiles(std::span<Pile> piles, Progress& progress);

/// Unites the piles, into the first, if they are still crowded once each half is thinned.
void uniteIfCrowded(std::span<Pile> piles, Progress& progress)
{
  thinPiles(piles, progress);
  Crowding crowding;
  std::size_t points = 0;
  for (const Pile& pile : piles)
  {
    crowding.add(pile.crowding);
    points += pile.rings.items.size();
  }
  if (crowding.crossings() > crossingsWorthASweep * static_cast<double>(points))
  {
    progress.check();
    Rings united = dissolve(takeRings(piles), FillRule::Positive, progress);
    piles[0].crowding = Crowding::of(united);
    piles[0].rings = std::move(united);
  }
}

void thinPiles(std::span<Pile> piles, Progress& progress)
{
  if (piles.size() < 2)
  {
    return;
  }
  const std::size_t half =
    halveAlongLongerSide(piles, [](const Pile& pile) { return pile.crowding.box; });
  tbb::parallel_invoke([&] { uniteIfCrowded(piles.first(half), progress); },
                       [&] { uniteIfCrowded(piles.subspan(half), progress); });
}

} // namespace

Crowding Crowding::of(std::span<const Point> curve)
{
  Crowding crowding = {Rectangle::around(curve)};
  for (std::size_t k = 1; k < curve.size(); ++k)
  {
    const Point way = curve[k] - curve[k - 1];
    crowding.length += Vec2(static_cast<double>(way.x), static_cast<double>(way.y)).norm();
  }
  return crowding;
}

Crowding Crowding::of(const Rings& rings)
{
  Crowding crowding;
  for (Index ring = 0; ring < rings.size(); ++ring)
  {
    crowding.add(of(rings[ring]));
  }
  return crowding;
}

void Crowding::add(const Crowding& other)
{
  box.extend(other.box);
  length += other.length;
}

double Crowding::crossings() const
{
  const Point size = box.high - box.low;
  const double across = length / static_cast<double>(std::max({size.x, size.y, std::int64_t{1}}));
  return across * across / std::numbers::pi;
}

Rings thinHeap(std::vector<Rings> parts, Progress& progress)
{
  std::erase_if(parts, [](const Rings& rings) { return rings.empty(); });
  if (parts.size() < 2)
  {
    return parts.empty() ? Rings() : std::move(parts[0]);
  }
  std::vector<Pile> piles(parts.size());
  for (std::size_t k = 0; k < parts.size(); ++k)
  {
    piles[k].crowding = Crowding::of(parts[k]);
    piles[k].rings = std::move(parts[k]);
  }
  thinPiles(piles, progress);
  return takeRings(piles);
}

} // namespace kerf::polygon
