#include "Bridge/RankTeam.h"

#include "Bridge/Ranks.h"
#include "Core/Progress.h"

#include <vtkMultiProcessController.h>

#include <algorithm>
#include <numeric>

namespace kerf
{

void RankTeam::run(const std::function<void()>& body)
{
  agreeOnErrors(
    [&]
    {
      try
      {
        body();
        gatherBytes({});
      }
      catch (...)
      {
        if (size() > 1 && !m_hasFailed)
        {
          exchangeSizes(-1);
        }
        throw;
      }
    });
}

std::vector<vtkIdType> RankTeam::exchangeSizes(vtkIdType own)
{
  std::vector<vtkIdType> sizes(size());
  vtkMultiProcessController::GetGlobalController()->AllGather(&own, sizes.data(), 1);
  m_hasFailed = std::ranges::min(sizes) < 0;
  return sizes;
}

std::vector<std::byte> RankTeam::gatherBytes(std::span<const std::byte> bytes)
{
  if (size() == 1)
  {
    return Team::gatherBytes(bytes);
  }
  std::vector<vtkIdType> sizes = exchangeSizes(std::ssize(bytes));
  if (m_hasFailed)
  {
    throw Aborted();
  }
  std::vector<vtkIdType> starts(sizes.size());
  std::exclusive_scan(sizes.begin(), sizes.end(), starts.begin(), vtkIdType{0});
  std::vector<std::byte> all(starts.back() + sizes.back());
  vtkMultiProcessController::GetGlobalController()->AllGatherV(
    reinterpret_cast<const char*>(bytes.data()), reinterpret_cast<char*>(all.data()),
    std::ssize(bytes), sizes.data(), starts.data());
  return all;
}

} // namespace kerf
