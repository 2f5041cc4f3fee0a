#pragma once

#include "Writers/Elements/ElementMesh.h"

#include <boost/container/small_vector.hpp>

#include <optional>

namespace kerf
{

using PointRing = boost::container::small_vector<std::uint32_t, 8>;
using FaceRings = boost::container::small_vector<PointRing, 8>;

inline std::span<const std::uint32_t> viewOf(const auto& ring)
{
  return {ring.data(), ring.size()};
}

FaceRings faceRingsOf(const PolyhedralMesh& mesh, std::size_t cell);

/// A cell of two caps with quads between them.
struct PrismShape
{
  PointRing bottom; ///< Counter-clockwise, as seen from the top.
  PointRing top;    ///< Each above its point of the bottom.
  int bottomFace;
  int topFace;
};

/// Of a hexahedron's three pairs of caps, it takes the largest.
std::optional<PrismShape> asPrism(const FaceRings& faces, const Buffer<Vec3>& points);

/// The cell as one element, if it has the faces of one. It may be inverted.
std::optional<Element> asElement(const FaceRings& faces, const Buffer<Vec3>& points);

/// The tetrahedron or the pyramid between a face that points outward and an apex.
Element coneElement(std::span<const std::uint32_t> face, std::uint32_t apex);

/// Whether the edges at each corner of a solid element are right-handed. `places` are its corners.
bool isUpright(ElementShape shape, std::span<const Vec3> places);

} // namespace kerf
