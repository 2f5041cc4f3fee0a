#include "Writers/Elements/CellShape.h"

namespace kerf
{
namespace
{

/// The volume of three unit edges, below which they count as lying in a plane.
constexpr double leastCornerVolume = 1e-9;

bool isRightHanded(const Vec3& corner, const Vec3& a, const Vec3& b, const Vec3& c)
{
  const Vec3 u = a - corner;
  const Vec3 v = b - corner;
  const Vec3 w = c - corner;
  return u.cross(v).dot(w) >
         leastCornerVolume * std::sqrt(u.squaredNorm() * v.squaredNorm() * w.squaredNorm());
}

/// The face that may be a cap. If the cell has no such face, any will do.
int likelyCap(const FaceRings& faces, const Buffer<Vec3>& points)
{
  const auto rank = [&](const PointRing& face)
  {
    const auto at = [&](int k) { return points[face[k]]; };
    return std::pair(face.size() + 2 == faces.size(),
                     face.size() == 4 ? (at(2) - at(0)).cross(at(3) - at(1)).squaredNorm() : 0.0);
  };
  return static_cast<int>(std::ranges::max_element(faces, {}, rank) - faces.begin());
}

} // namespace

FaceRings faceRingsOf(const PolyhedralMesh& mesh, std::size_t cell)
{
  FaceRings faces;
  mesh.forEachFace(cell,
                   [&](std::span<const Id> face) { faces.emplace_back(face.begin(), face.end()); });
  return faces;
}

std::optional<PrismShape> asPrism(const FaceRings& faces, const Buffer<Vec3>& points)
{
  const int cap = likelyCap(faces, points);
  const std::size_t size = faces[cap].size();
  if (size + 2 != faces.size())
  {
    return {};
  }
  PrismShape prism{{faces[cap].rbegin(), faces[cap].rend()}, PointRing(size), cap, -1};
  const auto placeOf = [&](std::uint32_t point) -> std::size_t
  { return std::ranges::find(prism.bottom, point) - prism.bottom.begin(); };
  std::size_t sides = 0;
  for (int index = 0; index < std::ssize(faces); ++index)
  {
    const PointRing& face = faces[index];
    const auto shared = std::ranges::count_if(face, [&](auto at) { return placeOf(at) < size; });
    prism.topFace = shared == 0 ? index : prism.topFace;
    for (std::size_t k = 0; shared == 2 && face.size() == 4 && k < 4; ++k)
    {
      // A side runs along the bottom the way that the ring does, and then up.
      const std::size_t from = placeOf(face[k]);
      if (from < size && prism.bottom[(from + 1) % size] == face[(k + 1) % 4])
      {
        prism.top[from] = face[(k + 3) % 4];
        ++sides;
      }
    }
  }
  const bool isWhole = sides == size && prism.topFace >= 0 &&
                       std::ranges::is_permutation(faces[prism.topFace], prism.top);
  return isWhole ? std::optional(std::move(prism)) : std::nullopt;
}

std::optional<Element> asElement(const FaceRings& faces, const Buffer<Vec3>& points)
{
  const auto sizeOf = [](const PointRing& face) { return face.size(); };
  const PointRing& base = *std::ranges::max_element(faces, {}, sizeOf);
  if (base.size() > 4)
  {
    return {};
  }
  const auto triangles = std::ranges::count(faces, 3U, sizeOf);
  if (triangles == 4 && faces.size() == base.size() + 1)
  {
    for (const std::uint32_t point : faces[&base == faces.data() ? 1 : 0])
    {
      if (std::ranges::count(base, point) == 0)
      {
        return coneElement(viewOf(base), point);
      }
    }
  }
  const std::optional<PrismShape> prism = asPrism(faces, points);
  if (!prism)
  {
    return {};
  }
  Element element{triangles > 0 ? ElementShape::Wedge : ElementShape::Hexahedron, 0, {}};
  std::ranges::copy(prism->top, std::ranges::copy(prism->bottom, element.points.begin()).out);
  return element;
}

Element coneElement(std::span<const std::uint32_t> face, std::uint32_t apex)
{
  Element cone{face.size() == 3 ? ElementShape::Tetrahedron : ElementShape::Pyramid, 0, {}};
  *std::reverse_copy(face.begin(), face.end(), cone.points.begin()) = apex;
  return cone;
}

bool isUpright(ElementShape shape, std::span<const Vec3> places)
{
  const bool isCone = shape == ElementShape::Tetrahedron || shape == ElementShape::Pyramid;
  const std::size_t size = isCone ? places.size() - 1 : places.size() / 2;
  for (std::size_t k = 0; k < size; ++k)
  {
    const std::size_t next = (k + 1) % size;
    const std::size_t last = (k + size - 1) % size;
    if (!isRightHanded(places[k], places[next], places[last], places[isCone ? size : size + k]) ||
        (!isCone &&
         !isRightHanded(places[size + k], places[size + last], places[size + next], places[k])))
    {
      return false;
    }
  }
  return true;
}

} // namespace kerf
