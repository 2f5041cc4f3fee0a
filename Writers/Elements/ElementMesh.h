#pragma once

#include "Writers/Named/NamedMesh.h"

#include <functional>

namespace kerf
{

enum class ElementShape : std::uint8_t
{
  Line,
  Triangle,
  Quad,
  Tetrahedron,
  Pyramid,
  Wedge,
  Hexahedron
};
inline constexpr std::size_t elementShapeCount = 7;

/// Corners are in the order of CGNS and Gmsh: a solid's base runs counter-clockwise as seen from
/// its other corners. A face points out of `cell`, and an edge has it on the left.
struct Element
{
  ElementShape shape;
  std::int32_t cell; ///< The cell of the named mesh that it is a part, or a side, of.
  std::array<std::uint32_t, 8> points;

  [[nodiscard]] std::span<const std::uint32_t> corners() const
  {
    constexpr std::array<std::size_t, elementShapeCount> counts = {2, 3, 4, 4, 5, 6, 8};
    return {points.data(), counts[static_cast<std::size_t>(shape)]};
  }
};

/// Sides of elements that have a name.
struct SideSet
{
  std::string name;
  PatchType type;
  std::vector<Element> sides;
};

/// The sides of one material's elements that touch another's. Its name is like `steel_to_air`.
struct MaterialContact
{
  std::int32_t from; ///< An index into the zones.
  std::int32_t to;
  SideSet set;
};

/// A conforming mesh of the standard finite elements, none of which is inverted.
struct ElementMesh
{
  int dimension = 3; ///< With 2, every z is the same, and polygons run counter-clockwise.
  Buffer<Vec3> points;
  Buffer<Id> sourcePoints; ///< As in the named mesh. It is empty if points were added.
  std::vector<Element> elements;
  MeshZones zones; ///< By the elements' `cell`.
  std::vector<SideSet> boundaries;
  std::vector<SideSet> sheets;           ///< Inner faces of the type `internal`, listed once.
  std::vector<MaterialContact> contacts; ///< Each is listed from both materials.

  [[nodiscard]] std::int32_t zoneOf(const Element& element) const
  {
    return zones.ofCell.empty() ? 0 : zones.ofCell[element.cell];
  }
};

/// Appends the sides of elements that make up a face of a named mesh. Threads call it at once.
using SideMaker = std::function<void(const NamedFace&, std::vector<Element>&)>;

/// Sets the zones, boundaries, sheets and contacts of `result`. Those without sides are left out.
void nameElements(const NamedMesh& mesh, const SideMaker& makeSides, ElementMesh& result,
                  Progress& progress);

/// Throws InputError unless an element can name that many points.
void requireElementPoints(std::size_t count);

} // namespace kerf
