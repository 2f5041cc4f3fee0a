#include "CutCell/Conditioning/Specks.h"

#include "Core/Parallel.h"
#include "CutCell/Conditioning/Flaws.h"

#include <tbb/enumerable_thread_specific.h>

#include <optional>

namespace kerf::cutcell
{
namespace
{

/// Of MinVolumeFraction: the size below which a cell may go if it fails, and if it is cut off.
constexpr double failingShare = 0.3;
constexpr double isolatedShare = 0.1;

/// The largest face to another material, if the cell is a speck.
std::optional<CellShape::Polygon> wayOutOf(CellShape& shape, const CellView& view,
                                           const CutCellOptions& options)
{
  const PieceMesh& mesh = view.cells().mesh();
  const Flaws flaws(options);
  const Vec3 centre = shape.measureAll();
  bool fails = flaws.ofProportions(shape) > 0;
  bool isIsolated = true;
  std::optional<CellShape::Polygon> way;
  double largest = -1.0;
  for (std::size_t k = 0; k < shape.polygons.size(); ++k)
  {
    const CellShape::Polygon& polygon = shape.polygons[k];
    const Material beyond = mesh.materialOf(polygon.other);
    const double area = coarsened(shape.measures[k].area.norm() / std::pow(shape.volume, 2.0 / 3));
    fails |= flaws.ofFace(shape, centre, polygon, shape.measures[k], view) >= 1;
    isIsolated &= beyond != mesh.pieces[shape.root].material;
    if (beyond >= 0 && beyond != mesh.pieces[shape.root].material && area > largest)
    {
      way = polygon;
      largest = area;
    }
  }
  const double share =
    view.cells().fractionOf(shape.volume, shape.root) / options.minVolumeFraction;
  return (fails && share < failingShare) || (isIsolated && share < isolatedShare) ? way
                                                                                  : std::nullopt;
}

} // namespace

std::vector<Index> dissolveSpecks(Cells& cells, const std::vector<Index>& suspects,
                                  const CutCellOptions& options, Progress& progress)
{
  std::vector<std::optional<CellShape::Polygon>> ways(suspects.size());
  tbb::enumerable_thread_specific<CellShape> shapes([&] { return CellShape(options); });
  forEach(suspects.size(), 64, progress,
          [&](std::size_t k)
          {
            const Index root = suspects[k];
            if (cells.isRoot(root) && cells.fractionOf(cells[root].volume, root) <
                                        failingShare * options.minVolumeFraction)
            {
              const CellView view(cells);
              shapes.local().build(view, root);
              ways[k] = wayOutOf(shapes.local(), view, options);
            }
          });

  const auto goesToo = [&](Side other)
  {
    const auto found = std::ranges::lower_bound(suspects, other.index());
    return other.isPiece() && found != suspects.end() && *found == other.index() &&
           ways[found - suspects.begin()];
  };
  std::vector<Index> changed;
  for (std::size_t k = 0; k < suspects.size(); ++k)
  {
    if (ways[k] && !goesToo(ways[k]->other))
    {
      std::ranges::copy(cells.neighboursOf(suspects[k]), std::back_inserter(changed));
      changed.push_back(suspects[k]);
      cells.dissolve(suspects[k], ways[k]->other, ways[k]->patch);
    }
  }
  sortOnce(changed);
  return changed;
}

} // namespace kerf::cutcell
