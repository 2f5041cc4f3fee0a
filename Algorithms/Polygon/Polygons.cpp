#include "Polygon/Polygons.h"

namespace kerf::polygon
{
namespace
{

Buffer<Vec3> joinPoints(std::vector<PlacedRegion>& regions)
{
  if (regions.size() == 1)
  {
    return std::move(regions[0].points);
  }
  std::size_t count = 0;
  for (const PlacedRegion& placed : regions)
  {
    count += placed.points.size();
  }
  Buffer<Vec3> points(count);
  Vec3* end = points.data();
  for (const PlacedRegion& placed : regions)
  {
    end = std::copy(placed.points.begin(), placed.points.end(), end);
  }
  return points;
}

Polygons withCellsFor(const std::vector<PlacedRegion>& regions, OutputForm form)
{
  std::size_t cells = 0;
  std::size_t ids = 0;
  for (const PlacedRegion& placed : regions)
  {
    cells += placed.region.cells.size();
    ids += placed.region.cells.items.size();
  }
  return {.form = form,
          .points = {},
          .offsets = Buffer<Id>(cells + 1, 0),
          .connectivity = Buffer<Id>(ids + (form == OutputForm::Contours ? cells : 0)),
          .polygonIds = Buffer<int>(cells),
          .isHole = Buffer<unsigned char>(cells),
          .featureIds = Buffer<int>(cells)};
}

} // namespace

Polygons joinRegions(std::vector<PlacedRegion> regions, OutputForm form)
{
  Polygons polygons = withCellsFor(regions, form);
  polygons.points = joinPoints(regions);
  const bool areContours = form == OutputForm::Contours;
  Id* end = polygons.connectivity.data();
  std::size_t cell = 0;
  Id firstPoint = 0;
  Index firstPolygon = 0;
  for (const auto& [region, points, feature] : regions)
  {
    for (Index k = 0; k < region.cells.size(); ++k, ++cell)
    {
      for (const Index vertex : region.cells[k])
      {
        *end++ = firstPoint + vertex;
      }
      if (areContours)
      {
        *end++ = firstPoint + region.cells[k][0];
      }
      const Index polygon = region.polygonOfCell[k];
      polygons.offsets[cell + 1] = end - polygons.connectivity.data();
      polygons.polygonIds[cell] = static_cast<int>(firstPolygon + polygon);
      polygons.isHole[cell] = areContours && k > 0 && region.polygonOfCell[k - 1] == polygon;
      polygons.featureIds[cell] = feature;
    }
    firstPoint += std::ssize(region.vertices);
    firstPolygon += region.polygonCount;
  }
  return polygons;
}

} // namespace kerf::polygon
