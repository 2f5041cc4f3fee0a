#pragma once

#include "Core/Geometry.h"

#include <boost/container/small_vector.hpp>

#include <span>

// The published method's triangulation of a loop, by divide and conquer (Chernyshenko, 2013).
namespace kerf::cutcell
{

/// A polygon, by the places of its corners in a loop.
using CapPart = boost::container::small_vector<int, 8>;
using CapParts = boost::container::small_vector<CapPart, 4>;

/// How well the diagonal between two corners of a polygon divides it. The plane through it that is
/// parallel to `normal` must have the two halves on its two sides. If it does, the result is the
/// least distance of a corner from the plane, over the diagonal's length. Otherwise it is 0 or
/// less.
double clearanceOfDiagonal(std::span<const Vec3> corners, const Vec3& normal, std::size_t from,
                           std::size_t to);

/// Divides a loop in the unit cube along diagonals that do not lie in a side of the cube, until
/// each part is a triangle, or within `flatness` of a plane. Returns nothing if that cannot be
/// done.
CapParts divideCap(std::span<const Vec3> loop, double flatness);

} // namespace kerf::cutcell
