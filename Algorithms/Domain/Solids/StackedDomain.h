#pragma once

#include "Domain/Domain.h"

namespace kerf
{

/// The materials and patches of several domains in turn. The earlier one wins an overlap.
class StackedDomain : public Domain
{
public:
  explicit StackedDomain(std::vector<std::unique_ptr<Domain>> domains);

  [[nodiscard]] std::unique_ptr<Probe> probe() const override;

private:
  std::vector<std::unique_ptr<Domain>> m_domains;
};

} // namespace kerf
