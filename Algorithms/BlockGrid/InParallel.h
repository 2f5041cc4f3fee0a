#pragma once

#include <functional>

namespace kerf
{

/// Calls `body(begin, end)` in parallel on ranges of about `grain` that make up [0, count).
/// It is no template, so that TBB's loop is compiled once and not for each body.
void inParallelRanges(int count, int grain, const std::function<void(int, int)>& body);

/// Calls `body(index)` in parallel for each index below `count`. Unlike `forEach` it reports no
/// progress, as the solver runs it thousands of times on small levels.
template <typename Body>
void inParallel(int count, int grain, const Body& body)
{
  inParallelRanges(count, grain,
                   [&](int begin, int end)
                   {
                     for (int index = begin; index < end; ++index)
                     {
                       body(index);
                     }
                   });
}

} // namespace kerf
