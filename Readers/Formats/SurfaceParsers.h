#pragma once

#include "Readers/Formats/SoupBuilder.h"
#include "Text/Scanner.h"

namespace kerf
{

bool isBinaryStl(std::string_view bytes);
void parseBinaryStl(std::string_view bytes, const std::string& name, SoupBuilder& soup);

void parseAsciiStl(Scanner& in, SoupBuilder& soup);
void parseObj(Scanner& in, SoupBuilder& soup);
void parseOff(Scanner& in, SoupBuilder& soup);
void parseAse(Scanner& in, SoupBuilder& soup);
void parseGocad(Scanner& in, SoupBuilder& soup);

/// Takes three coordinates from the current line.
inline Vec3 scanPoint(Scanner& in)
{
  const double x = in.number("an x coordinate");
  const double y = in.number("a y coordinate");
  return {x, y, in.number("a z coordinate")};
}

} // namespace kerf
