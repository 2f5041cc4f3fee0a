#pragma once

#include "Scene/Tape.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kerf
{

/// Solids given by expressions, at one moment. Material k + 1 is entry k of each list.
struct Scene
{
  std::vector<std::string> materialNames;

  /// Each is already clipped by `bounds`. They may overlap: the first that is negative wins.
  std::vector<Tape> tapes;

  std::optional<Box> bounds; ///< As stated in the text.
  bool usesTime = false;
};

/// Throws InputError with `name`, the line, the column and what was expected.
Scene parseScene(std::string_view text, double time, std::string_view name = "Scene");

/// Whether `t` occurs in the text, found without building the scene. Throws like parseScene.
bool mentionsTime(std::string_view text);

/// The solid that is left to entry `index` once the earlier materials have taken theirs.
Tape exclusiveTape(const Scene& scene, std::size_t index);

/// A box that holds every material; an empty one if the scene provably holds nothing. It is exact
/// for spheres and boxes, and as a rule within 1 % of its size otherwise. It takes a search, so
/// keep the result. Throws InputError if a material is unbounded.
Box boundingBox(const Scene& scene);

} // namespace kerf
