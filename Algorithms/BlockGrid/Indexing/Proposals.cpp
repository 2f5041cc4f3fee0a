#include "BlockGrid/Indexing/Proposals.h"

#include "BlockGrid/Indexing/Indexing.h"
#include "BlockGrid/Indexing/Patterns.h"
#include "BlockGrid/Indexing/Simplification.h"

#include <memory>

namespace kerf
{

double estimateCells(const OutlineRegion& region, double cellSize)
{
  return std::max(areaOf(region) / cellSize, perimeterOf(region)) / cellSize;
}

double automaticCellSize(const std::vector<OutlineRegion>& regions)
{
  double area = 0.0;
  double perimeter = 0.0;
  for (const OutlineRegion& region : regions)
  {
    area += areaOf(region);
    perimeter += perimeterOf(region);
  }
  const double meanWidth = 2 * area / perimeter;
  return std::max(perimeter / 1e5,
                  std::clamp(meanWidth / 6, std::sqrt(area / 1e5), std::sqrt(area / 1e4)));
}

std::vector<IndexProposal> proposeIndices(const OutlineRegion& region, double cellSize,
                                          const GridIndex& cellCounts)
{
  const double spacing = perimeterOf(region) / 1000;
  const bool rough = isRough(region, cellSize);
  const auto outline = [=](bool simplified)
  { return simplified ? simplifiedOutline(region, cellSize) : region; };
  const auto mesh =
    std::make_shared<const OutlineMesh>(triangulateOutline(outline(rough), spacing));
  const bool isPlain = std::ranges::none_of(mesh->vertices, &OutlineVertex::turn);
  std::vector<IndexProposal> proposals;
  const auto propose = [&](auto curves)
  {
    proposals.emplace_back(
      [curves] {
        return GridBoundary{GridBoundary::Kind::Indexed, curves()};
      });
  };

  if (isPlain)
  {
    propose([=] { return ringPattern(*mesh, cellSize); });
  }
  else if (!hasAllCorners(region[0], false))
  {
    propose([=] { return starPattern(*mesh, cellSize); });
  }
  for (const CornerPlan& plan : planCorners(*mesh, cellSize))
  {
    if (isPlain)
    {
      propose([=] { return withCollar(indexOutline(*mesh, plan, cellSize), cellSize); });
    }
    propose([=] { return indexOutline(*mesh, plan, cellSize, cellCounts); });
  }
  // One narrow inlet can spoil a smooth outline, and simplifying can spoil a marked corner.
  propose(
    [=]
    {
      const OutlineRegion otherRegion = outline(!rough);
      if (std::abs(areaOf(otherRegion) / areaOf(region) - 1) > toleratedAreaMiss)
      {
        return IndexedCurves();
      }
      const OutlineMesh other = triangulateOutline(otherRegion, spacing);
      const std::vector<CornerPlan> plans = planCorners(other, cellSize);
      return plans.empty() ? IndexedCurves() : indexOutline(other, plans[0], cellSize, cellCounts);
    });
  if (isPlain)
  {
    propose([=]
            { return trianglePattern(outline(rough), areaOf(region) / (cellSize * cellSize)); });
  }
  return proposals;
}

} // namespace kerf
