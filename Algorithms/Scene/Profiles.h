#pragma once

#include "Scene/Functions.h"

// The words of the scene language that draw a region of the xy plane, and make solids of one.
namespace kerf::terms
{

/// A simple polygon in x and y, as a prism without end along z.
Field polygon(std::span<const Field> in);

Field extrude(std::span<const Field> in);
Field revolve(std::span<const Field> in);

} // namespace kerf::terms
