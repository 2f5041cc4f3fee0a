#include "BlockGrid/Indexing/Proposals.h"

#include "BlockGrid/Indexing/Indexing.h"
#include "BlockGrid/Indexing/Patterns.h"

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

std::vector<IndexProposal> proposeIndices(const OutlineRegion& region, double cellSize)
{
  const double spacing = perimeterOf(region) / 1000;
  const auto mesh = std::make_shared<const OutlineMesh>(triangulateOutline(region, spacing));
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
  for (const CornerPlan& plan : planCorners(*mesh, cellSize))
  {
    if (isPlain)
    {
      propose([=] { return withCollar(indexOutline(*mesh, plan, cellSize), cellSize); });
    }
    propose([=] { return indexOutline(*mesh, plan, cellSize); });
  }
  if (isPlain)
  {
    propose([=] { return trianglePattern(region, areaOf(region) / (cellSize * cellSize)); });
  }
  return proposals;
}

} // namespace kerf
