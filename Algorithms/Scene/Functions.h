#pragma once

#include "Scene/Graph.h"

#include <span>
#include <string_view>

namespace kerf
{

/// A value of the scene language, in two forms that have the same sign.
struct Field
{
  Term sharp;    ///< The min and max of smooth faces, whose gradients are the faces' normals.
  Term distance; ///< Also the true distance beyond a primitive's edges, for `offset` and `shell`.
};

/// A function of the scene language.
struct Function
{
  std::string_view name;
  std::string_view parameters; ///< As the manual lists them. With "...", one or more.

  /// Throws InputError, without a position, on arguments that make no sense.
  Field (*build)(std::span<const Field> arguments);
};

std::span<const Function> sceneFunctions();

/// Applies an operator, or a function of one or two numbers.
Field combine(Op op, const Field& a, const Field& b);

/// The field whose value at a point is that of `field` at `source`.
Field sampledAt(const Field& field, const Term3& source);

/// What of `solid` lies in `box`.
Term clipped(Term solid, const Box& box);

} // namespace kerf
