#include "BlockGrid/InParallel.h"

#include <tbb/parallel_for.h>

namespace kerf
{

void inParallelRanges(int count, int grain, const std::function<void(int, int)>& body)
{
  if (count <= grain)
  {
    body(0, count);
    return;
  }
  tbb::parallel_for(tbb::blocked_range(0, count, grain), [&](const tbb::blocked_range<int>& range)
                    { body(range.begin(), range.end()); });
}

} // namespace kerf
