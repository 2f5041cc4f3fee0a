#include "Polygon/Region.h"

#include "Polygon/Collect.h"
#include "Polygon/Interior.h"
#include "Polygon/Nesting.h"

namespace kerf::polygon
{
namespace
{

void addContours(const Contours& contours, const Array<Index>& polygonOfWalk, Region& region)
{
  const auto shellsThenHoles = [&](const auto& put)
  {
    for (const bool holes : {false, true})
    {
      for (Index ring = 0; ring < contours.rings.size(); ++ring)
      {
        if (contours.isHole[ring] == holes)
        {
          put(polygonOfWalk[contours.walkOfRing[ring]], ring);
        }
      }
    }
  };
  const Lists<Index> order = sortIntoLists<Index>(region.polygonCount, shellsThenHoles);
  region.cells.items.reserve(contours.rings.items.size());
  for (const Index ring : order.items)
  {
    region.cells.add(contours.rings[ring]);
    region.polygonOfCell.push_back(polygonOfWalk[contours.walkOfRing[ring]]);
  }
}

void addTriangles(const Array<Triangle>& triangles, Region& region)
{
  const auto forEachTriangle = [&](const auto& put)
  {
    for (const Triangle& triangle : triangles)
    {
      put(triangle.polygon, triangle);
    }
  };
  const Lists<Triangle> sorted = sortIntoLists<Triangle>(region.polygonCount, forEachTriangle);
  region.cells.items.reserve(3 * triangles.size());
  region.cells.offsets.reserve(triangles.size() + 1);
  region.polygonOfCell.reserve(triangles.size());
  for (const Triangle& triangle : sorted.items)
  {
    region.cells.add(triangle.vertices);
    region.polygonOfCell.push_back(triangle.polygon);
  }
}

} // namespace

Region regionWithin(Boundary boundary, OutputForm form, Progress& progress)
{
  const Lists<Index> walks = collectWalks(boundary);
  const Contours contours = splitWalks(walks, boundary.vertices);

  Region region;
  region.vertices = std::move(boundary.vertices);
  Array<Index> polygonOfWalk(walks.size(), noIndex);
  for (Index ring = 0; ring < contours.rings.size(); ++ring)
  {
    if (!contours.isHole[ring])
    {
      polygonOfWalk[contours.walkOfRing[ring]] = region.polygonCount++;
    }
  }

  if (form == OutputForm::Filled)
  {
    Triangulator triangulator(region.vertices);
    sweepInterior(walks, region.vertices, polygonOfWalk, &triangulator, progress);
    addTriangles(triangulator.takeTriangles(), region);
    return region;
  }
  if (region.polygonCount == 1)
  {
    std::ranges::fill(polygonOfWalk, 0);
  }
  else if (region.polygonCount < walks.size())
  {
    nestHoles(walks, region.vertices, polygonOfWalk, progress);
  }
  addContours(contours, polygonOfWalk, region);
  return region;
}

Rings ringsAround(const Boundary& boundary)
{
  Lists<Index> walks = collectWalks(boundary);
  Rings rings = {Array<Point>(walks.items.size()), std::move(walks.offsets)};
  std::ranges::transform(walks.items, rings.items.begin(),
                         [&](Index vertex) { return boundary.vertices[vertex]; });
  return rings;
}

} // namespace kerf::polygon
