#pragma once

#include <tbb/parallel_for.h>

namespace kerf
{

/// Calls `body(index)` in parallel for each index below `count`. Unlike `forEach` it reports no
/// progress, as the solver runs it thousands of times on small levels.
template <typename Body>
void inParallel(int count, int grain, const Body& body)
{
  const auto run = [&](const tbb::blocked_range<int>& range)
  {
    for (int index = range.begin(); index < range.end(); ++index)
    {
      body(index);
    }
  };
  count <= grain ? run({0, count}) : tbb::parallel_for(tbb::blocked_range(0, count, grain), run);
}

} // namespace kerf
