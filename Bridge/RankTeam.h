#pragma once

#include "Bridge/Ranks.h"
#include "Core/Team.h"

#include <vtkType.h>

#include <functional>

namespace kerf
{

/// The ranks of the global controller, as a team of meshers.
class RankTeam : public Team
{
public:
  [[nodiscard]] int rank() const override { return m_rank; }
  [[nodiscard]] int size() const override { return m_size; }

  /// Collective. Runs `body`, which may communicate through this team. If it throws on one rank,
  /// the others stop at their next exchange, and all throw as `agreeOnErrors` does.
  void run(const std::function<void()>& body);

protected:
  std::vector<std::byte> gatherBytes(std::span<const std::byte> bytes) override;

private:
  /// A rank that has failed gives a size of -1, and that is the last exchange.
  std::vector<vtkIdType> exchangeSizes(vtkIdType own);

  int m_rank = thisRank();
  int m_size = rankCount();
  bool m_hasFailed = false;
};

} // namespace kerf
