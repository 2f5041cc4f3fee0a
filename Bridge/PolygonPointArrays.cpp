#include "Bridge/PolygonPointArrays.h"

#include "Bridge/PolygonAttributes.h"

#include <vtkPointData.h>

#include <set>

namespace kerf
{
namespace
{

/// One array of each name.
std::vector<vtkAbstractArray*> pointArraysOf(std::span<const PointArraySource> sources)
{
  // The marks of a grid's boundary would be false on a new outline.
  std::set<std::string> taken = {vtkDataSetAttributes::GhostArrayName(), "GridIndex", "ArcRadius",
                                 "Turn", "Line"};
  std::vector<vtkAbstractArray*> found;
  for (const PointArraySource& source : sources)
  {
    for (const polygon::Block& block : source.input->operand())
    {
      vtkPointData* arrays = source.input->dataOf(block)->GetPointData();
      for (int k = 0; k < arrays->GetNumberOfArrays(); ++k)
      {
        if (const char* name = arrays->GetArrayName(k);
            name != nullptr && taken.insert(name).second)
        {
          found.push_back(arrays->GetAbstractArray(k));
        }
      }
    }
  }
  return found;
}

/// Fills one array of the result.
class PointArrayBlender
{
public:
  PointArrayBlender(std::span<const PointArraySource> sources, vtkAbstractArray* output)
    : m_sources(sources)
    , m_output(output)
  {
    for (const PointArraySource& source : sources)
    {
      for (const polygon::Block& block : source.input->operand())
      {
        m_arrays[&block] = counterpartIn(source.input->dataOf(block)->GetPointData(), output);
      }
    }
  }

  void fill(vtkIdType point)
  {
    const polygon::PointOrigin* best = nullptr;
    for (const PointArraySource& source : m_sources)
    {
      const polygon::PointOrigin* origin =
        source.origins.empty() ? nullptr : &source.origins[point];
      if (origin != nullptr && hasValues(*origin) && (best == nullptr || origin->kind < best->kind))
      {
        best = origin;
      }
    }
    if (best != nullptr)
    {
      holdsReals(m_output) ? interpolate(*best, point) : copyNearest(*best, point);
    }
  }

private:
  [[nodiscard]] bool hasValues(const polygon::PointOrigin& origin) const
  {
    return origin.kind != polygon::PointOrigin::Outside &&
           m_arrays.at(origin.edges[0].block) != nullptr &&
           (origin.share == 0 || m_arrays.at(origin.edges[1].block) != nullptr);
  }

  /// An end keeps its own value, even where the other has none.
  static double mixed(double first, double second, double share)
  {
    return share == 0 ? first : share == 1 ? second : std::lerp(first, second, share);
  }

  void interpolate(const polygon::PointOrigin& origin, vtkIdType point)
  {
    for (int component = 0; component < m_output->GetNumberOfComponents(); ++component)
    {
      const auto valueAt = [&](const polygon::EdgePoint& place)
      {
        auto* values = vtkDataArray::FastDownCast(m_arrays.at(place.block));
        return mixed(values->GetComponent(place.from, component),
                     values->GetComponent(place.to, component), place.share);
      };
      const double first = valueAt(origin.edges[0]);
      vtkDataArray::FastDownCast(m_output)->SetComponent(
        point, component,
        origin.share == 0 ? first : mixed(first, valueAt(origin.edges[1]), origin.share));
    }
  }

  void copyNearest(const polygon::PointOrigin& origin, vtkIdType point)
  {
    const polygon::EdgePoint& place = origin.edges[origin.share <= 0.5 ? 0 : 1];
    copyTuple(m_arrays.at(place.block), place.share <= 0.5 ? place.from : place.to, m_output,
              point);
  }

  std::span<const PointArraySource> m_sources;
  vtkAbstractArray* m_output;
  std::map<const polygon::Block*, vtkAbstractArray*> m_arrays; ///< Null where a block has none.
};

} // namespace

bool hasPointArrays(const PolygonInput& input)
{
  return !pointArraysOf(std::array{PointArraySource{&input, {}}}).empty();
}

void interpolatePointArrays(std::span<const PointArraySource> sources, vtkPointData* output)
{
  vtkIdType count = 0;
  for (const PointArraySource& source : sources)
  {
    count = std::max<vtkIdType>(count, std::ssize(source.origins));
  }
  for (vtkAbstractArray* model : pointArraysOf(sources))
  {
    const vtkSmartPointer<vtkAbstractArray> array = missingValuesLike(model, count);
    PointArrayBlender blender(sources, array);
    for (vtkIdType point = 0; point < count; ++point)
    {
      blender.fill(point);
    }
    output->AddArray(array);
  }
}

} // namespace kerf
