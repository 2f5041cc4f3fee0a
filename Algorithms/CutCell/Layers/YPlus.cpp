#include "CutCell/Layers/YPlus.h"

#include "Core/Error.h"

#include <algorithm>
#include <cmath>

namespace kerf
{

double heightForYPlus(double yPlus, const WallFlow& flow)
{
  for (const auto& [property, value] : {std::pair("YPlus", yPlus),
                                        {"FlowSpeed", flow.speed},
                                        {"FlowLength", flow.length},
                                        {"Viscosity", flow.viscosity}})
  {
    if (!(value > 0 && std::isfinite(value)))
    {
      throw InputError("{} is {}, but must be positive to give a height from y+.", property, value);
    }
  }
  const double reynolds = flow.speed * flow.length / flow.viscosity;
  // Blasius's law, and the seventh-power law as White's Fluid Mechanics fits it.
  const double friction =
    std::max(0.664 / std::sqrt(reynolds), 0.027 / std::pow(reynolds, 1 / 7.0));
  return 2 * yPlus * flow.viscosity / (flow.speed * std::sqrt(friction / 2));
}

} // namespace kerf
