#include "Polygon/Offset/Offset.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Polygon/Offset/Heap.h"
#include "Polygon/Operands.h"

namespace kerf::polygon
{
namespace
{

/// Beyond this, the lattice that holds the result has hardly a digit left for the input.
constexpr double mostDistanceOverSize = 1e12;

void checkOffsetOptions(const OffsetOptions& options)
{
  if (!(std::abs(options.distance) <= 1e290))
  {
    throw InputError("Distance is {}. It must be finite, and at most 1e290.", options.distance);
  }
  if (!(options.style.miterLimit >= 1 && options.style.miterLimit <= 1000))
  {
    throw InputError("MiterLimit is {}. It must be from 1 to 1000.", options.style.miterLimit);
  }
  if (options.style.arcSegments < 1 || options.style.arcSegments > 10'000)
  {
    throw InputError("ArcSegments is {}. It must be from 1 to 10000.", options.style.arcSegments);
  }
}

/// The steps of an offset in a known plane.
class Offsetter
{
public:
  Offsetter(const Plane& plane, const OffsetOptions& options, Progress& progress)
    : m_plane(plane)
    , m_options(options)
    , m_progress(progress)
    , m_pen(plane, std::abs(options.distance), options.style)
  {
  }

  [[nodiscard]] PlacedRegion run(std::span<const Cell> cells)
  {
    // A speck may have no area on the lattice, but its outline is still there.
    const bool isSpeck = m_options.distance / mostDistanceOverSize > m_plane.size();
    const Outline outline = m_options.inputIsLines || isSpeck
                              ? linesOf(cells, m_plane)
                              : outlineOf(cells, m_plane, m_options.fillRule, m_progress);
    Boundary boundary = findBoundary(outline.rings, {}, {.subjectRule = outline.rule}, m_progress);
    if (m_options.distance != 0)
    {
      const Region region = regionWithin(std::move(boundary), OutputForm::Contours, m_progress);
      boundary = m_options.distance > 0 ? grown(region, outline.paths) : shrunk(region);
    }
    m_linesLeftOut += m_options.distance > 0 ? 0 : outline.paths.size();
    return place(std::move(boundary), m_plane, m_options.form, m_progress);
  }

  [[nodiscard]] std::size_t linesLeftOut() const { return m_linesLeftOut; }

private:
  static constexpr std::size_t grain = 8;

  /// The first contour of each polygon, and the number of contours last.
  static std::vector<Index> polygonStarts(const Region& region)
  {
    std::vector<Index> starts(region.polygonCount + 1, region.cells.size());
    for (Index contour = region.cells.size(); contour-- > 0;)
    {
      starts[region.polygonOfCell[contour]] = contour;
    }
    return starts;
  }

  /// Draws a contour's curve, unless the offset closes over it. Returns whether it did.
  bool drawContour(const Region& region, Index contour, bool isHole, OffsetParts& parts) const
  {
    const bool shrinks = m_options.distance < 0;
    std::vector<Point> ring(region.cells[contour].size());
    std::ranges::transform(region.cells[contour], ring.begin(),
                           [&](Index vertex) { return region.vertices[vertex]; });
    if (isHole != shrinks && m_pen.swallows(ring))
    {
      return false;
    }
    if (shrinks)
    {
      std::ranges::reverse(ring);
    }
    m_pen.drawRing(ring, parts);
    return true;
  }

  [[nodiscard]] Rings thinned(std::vector<OffsetParts> all) const
  {
    std::vector<Rings> heap;
    for (OffsetParts& parts : all)
    {
      heap.push_back(std::move(parts.rings));
      std::ranges::move(parts.bands, std::back_inserter(heap));
    }
    return thinHeap(std::move(heap), m_progress);
  }

  [[nodiscard]] Boundary grown(const Region& region, const Lists<Point>& paths) const
  {
    const std::vector<Index> starts = polygonStarts(region);
    std::vector<OffsetParts> all(region.polygonCount + paths.size());
    const auto draw = [&](std::size_t k)
    {
      if (k >= region.polygonCount)
      {
        m_pen.drawPath(paths[k - region.polygonCount], all[k]);
        return;
      }
      for (Index contour = starts[k]; contour < starts[k + 1]; ++contour)
      {
        drawContour(region, contour, contour > starts[k], all[k]);
      }
    };
    forEach(all.size(), grain, m_progress, draw);
    return findBoundary(thinned(std::move(all)), {}, {.subjectRule = FillRule::Positive},
                        m_progress);
  }

  /// Grows the outside. Each polygon winds backward, and what is left of that is the result.
  [[nodiscard]] Boundary shrunk(const Region& region) const
  {
    const std::vector<Index> starts = polygonStarts(region);
    std::vector<Rings> curves(region.polygonCount);
    const auto draw = [&](std::size_t k)
    {
      std::vector<OffsetParts> all(1);
      if (drawContour(region, starts[k], false, all[0]))
      {
        curves[k] = std::exchange(all[0].rings, {});
        for (Index hole = starts[k] + 1; hole < starts[k + 1]; ++hole)
        {
          drawContour(region, hole, true, all.emplace_back());
        }
        curves[k].addAll(thinned(std::move(all)));
      }
    };
    forEach(curves.size(), grain, m_progress, draw);
    Rings whole;
    std::ranges::for_each(curves, [&](const Rings& rings) { whole.addAll(rings); });
    return findBoundary(whole, {}, {.subjectRule = FillRule::Negative}, m_progress);
  }

  const Plane& m_plane;
  const OffsetOptions& m_options;
  Progress& m_progress;
  OffsetPen m_pen;
  std::atomic<std::size_t> m_linesLeftOut = 0;
};

} // namespace

Polygons offset(Operand input, const OffsetOptions& options, Progress& progress)
{
  checkOffsetOptions(options);
  const OperandCells cells(input);
  const double distance = std::abs(options.distance);
  const Plane plane = Plane::through(cells.all(), distance * OffsetPen::reachOf(options.style));

  Offsetter offsetter(plane, options, progress);
  const Lists<Cell> features = options.keepFeatures ? byFeature(cells.all()) : Lists<Cell>();
  std::vector<PlacedRegion> regions(options.keepFeatures ? features.size() : 1);
  forEach(regions.size(), 1, progress,
          [&](std::size_t k)
          {
            regions[k] = offsetter.run(options.keepFeatures ? features[k] : cells.all());
            regions[k].feature = options.keepFeatures ? static_cast<int>(k) : -1;
          });
  Polygons result = joinRegions(std::move(regions), options.form);
  if (offsetter.linesLeftOut() > 0)
  {
    progress.warn(fmt::format("{} lines bound no region, and are left out. Only a positive "
                              "Distance widens them.",
                              offsetter.linesLeftOut()));
  }
  else if (result.cellCount() == 0 && !cells.all().empty())
  {
    progress.warn(fmt::format("Nothing is left at a Distance of {:g}.", options.distance));
  }
  return result;
}

} // namespace kerf::polygon
