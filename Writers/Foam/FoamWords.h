#pragma once

#include <string>
#include <vector>

namespace kerf
{

/// Distinct words that OpenFOAM reads as plain names, never as numbers, macros or directives.
/// A name that is such a word already stays as it is, the first time that it occurs.
std::vector<std::string> toFoamWords(const std::vector<std::string>& names);

} // namespace kerf
