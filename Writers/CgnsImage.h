#pragma once

#include "Core/Buffer.h"

#include <string>

namespace kerf
{

/// The bytes of a file that the CGNS library has open in memory. None if they cannot be had.
Buffer<char> imageOfCgnsFile(const std::string& name);

} // namespace kerf
