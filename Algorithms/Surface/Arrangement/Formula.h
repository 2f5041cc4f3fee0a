#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace kerf::surface
{

/// Where a region lies with respect to a face.
enum class Side : std::uint8_t
{
  Outside,
  Inside,
  Both
};

/// A solid as a Boolean function of the insides of its faces, made of "and" gates and negations.
///
/// Variable 0 is false, the faces follow, and then the gates, each of which reads earlier ones.
struct Formula
{
  /// Twice a variable, plus 1 if it is negated.
  using Literal = std::uint32_t;
  static constexpr Literal never = 0;
  static constexpr Literal always = 1;

  std::vector<int> faces;
  std::vector<std::array<Literal, 2>> gates;
  Literal root = never;

  /// Makes `simpler` what is left of this where each face has the given side. It keeps only the
  /// faces that the root still reads, in their order.
  void restrictTo(std::span<const Side> sides, Formula& simpler) const;

  /// Answers 64 questions at once. Bit k of `insides[i]` says whether point k is inside face i.
  [[nodiscard]] std::uint64_t evaluate(std::span<const std::uint64_t> insides) const;
};

} // namespace kerf::surface
