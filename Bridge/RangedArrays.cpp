#include "Bridge/RangedArrays.h"

#include <tbb/blocked_range.h>
#include <tbb/parallel_reduce.h>
#include <vtkIdTypeArray.h>
#include <vtkTypeFloat64Array.h>
#include <vtkTypeInt32Array.h>
#include <vtkTypeInt64Array.h>
#include <vtkTypeUInt8Array.h>

#include <cmath>
#include <limits>

namespace kerf
{
namespace
{

/// Sets `range` to the least and the greatest `valueAt(k)`. Returns false unless all are finite.
template <typename ValueAt>
bool findRange(vtkIdType count, double* range, const ValueAt& valueAt)
{
  using Value = decltype(valueAt(0));
  struct Ends
  {
    Value low = std::numeric_limits<Value>::max();
    Value high = std::numeric_limits<Value>::lowest();
    bool areFinite = true;
  };
  const Ends all = tbb::parallel_reduce(
    tbb::blocked_range<vtkIdType>(0, count, 32768), Ends(),
    [&](const auto& block, Ends ends)
    {
      for (vtkIdType k = block.begin(); k < block.end(); ++k)
      {
        const Value value = valueAt(k);
        ends.low = std::min(ends.low, value);
        ends.high = std::max(ends.high, value);
        ends.areFinite &= std::isfinite(value);
      }
      return ends;
    },
    [](const Ends& a, const Ends& b) {
      return Ends{std::min(a.low, b.low), std::max(a.high, b.high), a.areFinite && b.areFinite};
    });
  range[0] = static_cast<double>(all.low);
  range[1] = static_cast<double>(all.high);
  return count > 0 && all.areFinite;
}

/// To all others it is a `Base`, which also deals with ghosts, and with values that are not finite.
template <typename Base>
class RangedArray : public Base
{
public:
  static vtkSmartPointer<vtkDataArray> make()
  {
    auto* array = new RangedArray;
    array->InitializeObjectBase();
    return vtk::TakeSmartPointer<vtkDataArray>(array);
  }

protected:
  using Ghosts = const unsigned char*;
  using Base::ComputeFiniteScalarRange;
  using Base::ComputeFiniteVectorRange;
  using Base::ComputeScalarRange;
  using Base::ComputeVectorRange;

  bool ComputeScalarRange(double* ranges, Ghosts ghosts, unsigned char skipped) override
  {
    return (ghosts == nullptr && findComponents(ranges)) ||
           Base::ComputeScalarRange(ranges, ghosts, skipped);
  }
  bool ComputeFiniteScalarRange(double* ranges, Ghosts ghosts, unsigned char skipped) override
  {
    return (ghosts == nullptr && findComponents(ranges)) ||
           Base::ComputeFiniteScalarRange(ranges, ghosts, skipped);
  }
  bool ComputeVectorRange(double* range, Ghosts ghosts, unsigned char skipped) override
  {
    return (ghosts == nullptr && findLengths(range)) ||
           Base::ComputeVectorRange(range, ghosts, skipped);
  }
  bool ComputeFiniteVectorRange(double* range, Ghosts ghosts, unsigned char skipped) override
  {
    return (ghosts == nullptr && findLengths(range)) ||
           Base::ComputeFiniteVectorRange(range, ghosts, skipped);
  }

private:
  bool findComponents(double* ranges)
  {
    const vtkIdType width = this->GetNumberOfComponents();
    bool isFound = true;
    for (vtkIdType component = 0; component < width && isFound; ++component)
    {
      isFound = findRange(this->GetNumberOfTuples(), ranges + 2 * component,
                          [width, component, values = this->GetPointer(0)](vtkIdType k)
                          { return values[k * width + component]; });
    }
    return isFound;
  }

  bool findLengths(double* range)
  {
    const vtkIdType width = this->GetNumberOfComponents();
    const auto squaredLength = [width, values = this->GetPointer(0)](vtkIdType k)
    {
      double sum = 0.0;
      for (vtkIdType at = k * width; at < (k + 1) * width; ++at)
      {
        sum += static_cast<double>(values[at]) * static_cast<double>(values[at]);
      }
      return sum;
    };
    const bool isFound = findRange(this->GetNumberOfTuples(), range, squaredLength);
    range[0] = std::sqrt(range[0]);
    range[1] = std::sqrt(range[1]);
    return isFound;
  }
};

} // namespace

vtkSmartPointer<vtkDataArray> newRangedArray(int type)
{
  switch (type)
  {
  case VTK_TYPE_UINT8:
    return RangedArray<vtkTypeUInt8Array>::make();
  case VTK_TYPE_INT32:
    return RangedArray<vtkTypeInt32Array>::make();
  case VTK_TYPE_INT64:
    return RangedArray<vtkTypeInt64Array>::make();
  case VTK_ID_TYPE:
    return RangedArray<vtkIdTypeArray>::make();
  case VTK_TYPE_FLOAT64:
    return RangedArray<vtkTypeFloat64Array>::make();
  default:
    return vtk::TakeSmartPointer(vtkDataArray::CreateDataArray(type));
  }
}

} // namespace kerf
