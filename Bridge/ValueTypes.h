#pragma once

#include "Polygon/Attributes.h"

#include <cstdint>

// A VTK array has one type and no nulls. Where that would lose something of a file's attribute, a
// second cell array, "TypeOf " and the first one's name, holds a code for the type of each value.
namespace kerf
{

std::string nameOfTypeArray(const std::string& attribute);

enum class ArrayKind
{
  Integers,
  Reals,
  Text
};

/// Integers become reals if one is missing, unless a double cannot hold them all.
ArrayKind arrayKindFor(const polygon::Attribute& column);

/// A code for each feature; none if the column's array tells every type by itself.
std::vector<std::uint8_t> typeCodesOf(const polygon::Attribute& column);

/// For columns that were taken from arrays: uses up those of codes, and gives the others' values
/// their types again. A value that no longer fits its code, as after a Calculator, stays as it is.
void applyTypeArrays(std::vector<polygon::Attribute>& columns);

} // namespace kerf
