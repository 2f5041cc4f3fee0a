#include "UnstructuredCgns.h"

#include "CgnsFile.h"
#include "Core/Parallel.h"

#include <vtkCellData.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>

#include <numeric>

namespace kerf
{
namespace
{

/// A section's elements are numbered from `first` to `last`.
using ElementRange = std::array<cgsize_t, 2>;

/// One zone, whose cells are its first elements. Sections follow in the order of their numbers.
class UnstructuredZone
{
public:
  /// `cellOf` gives each of the zone's cells that of the named mesh.
  UnstructuredZone(const std::string& path, const GatheredMesh& whole, int dimension,
                   std::span<const Vec3> points, std::vector<std::int32_t> cellOf)
    : m_file(path, dimension, dimension == 2 && points[0].z() == 0 ? 2 : 3)
    , m_whole(whole)
    , m_dimension(dimension)
    , m_cellOf(std::move(cellOf))
  {
    const std::array<cgsize_t, 3> size = {std::ssize(points), std::ssize(m_cellOf), 0};
    m_file.add(cg_zone_write, zoneName, size.data(), CGNS_ENUMV(Unstructured));
    m_file.addCoordinates(zone, points);
  }

  /// Names the boundaries and then the sheets, which the sections of sides go by.
  void addFamilies(std::vector<CgnsFamily> ofSides)
  {
    m_families = std::move(ofSides);
    for (const std::string& name : m_whole.mesh.zones.names)
    {
      m_families.push_back({name});
    }
    // Sections and regions have their family's name, and lie beside these children of the zone.
    m_file.addFamilies(m_families, {zoneName, "ZoneType", "ZoneBC", "GridCoordinates", "CellData",
                                    "PointData", "Cells", "Faces", "Triangles", "Quads",
                                    "Tetrahedra", "Pyramids", "Wedges", "Hexahedra"});
  }

  [[nodiscard]] const std::string& familyName(std::size_t family) const
  {
    return m_families[family].name;
  }

  /// `starts` are needed if the elements differ in size.
  ElementRange addSection(const std::string& name, CGNS_ENUMT(ElementType_t) type, cgsize_t count,
                          const cgsize_t* items, const cgsize_t* starts = nullptr)
  {
    const ElementRange range = {m_elements + 1, m_elements + count};
    m_elements += count;
    starts != nullptr
      ? m_file.add(cg_poly_section_write, zone, name.c_str(), type, range[0], range[1], 0, items,
                   starts)
      : m_file.add(cg_section_write, zone, name.c_str(), type, range[0], range[1], 0, items);
    return range;
  }

  /// A boundary condition, or for a family without one a region.
  void nameSides(std::size_t family, const ElementRange& range)
  {
    const auto location = m_dimension == 2 ? CGNS_ENUMV(EdgeCenter) : CGNS_ENUMV(FaceCenter);
    if (m_families[family].condition != CGNS_ENUMV(BCTypeNull))
    {
      m_file.addCondition(zone, familyName(family), m_families[family], location, range.data());
      return;
    }
    addRegion(fmt::format("Sheet{}", ++m_sheets), family, m_dimension - 1, location,
              CGNS_ENUMV(PointRange), range);
  }

  void finish(std::span<const Id> sourcePoints)
  {
    const MeshZones& zones = m_whole.mesh.zones;
    std::vector<std::vector<cgsize_t>> members(zones.names.size());
    for (std::size_t cell = 0; !members.empty() && cell < m_cellOf.size(); ++cell)
    {
      members[zones.ofCell[m_cellOf[cell]]].push_back(static_cast<cgsize_t>(cell + 1));
    }
    for (std::size_t family = m_families.size() - members.size(); const auto& cells : members)
    {
      addRegion(familyName(family), family, m_dimension, CGNS_ENUMV(CellCenter),
                CGNS_ENUMV(PointList), cells);
      ++family;
    }
    m_file.addArrays(zone, CGNS_ENUMV(CellCenter), m_whole.grid->GetCellData(), m_cellOf.size(),
                     [&](std::size_t cell) { return m_whole.gridIds[m_cellOf[cell]]; });
    if (!sourcePoints.empty())
    {
      m_file.addArrays(zone, CGNS_ENUMV(Vertex), m_whole.grid->GetPointData(), sourcePoints.size(),
                       [&](std::size_t point) { return sourcePoints[point]; });
    }
    m_file.commit();
  }

private:
  static constexpr int zone = 1;
  static constexpr const char* zoneName = "Zone";

  void addRegion(const std::string& name, std::size_t family, int dimension,
                 CGNS_ENUMT(GridLocation_t) location, CGNS_ENUMT(PointSetType_t) kind,
                 std::span<const cgsize_t> members)
  {
    const int region = m_file.add(cg_subreg_ptset_write, zone, name.c_str(), dimension, location,
                                  kind, std::ssize(members), members.data());
    m_file.goTo(zone, "ZoneSubRegion_t", region);
    m_file.require(cg_famname_write(familyName(family).c_str()));
  }

  CgnsFile m_file;
  const GatheredMesh& m_whole;
  int m_dimension;
  std::vector<std::int32_t> m_cellOf;
  std::vector<CgnsFamily> m_families;
  cgsize_t m_elements = 0;
  int m_sheets = 0;
};

/// Elements of one shape are a section of that type, and others a mixed one.
ElementRange addElements(UnstructuredZone& zone, const std::string& name,
                         std::span<const Element> elements)
{
  constexpr std::array types = {CGNS_ENUMV(BAR_2),   CGNS_ENUMV(TRI_3),  CGNS_ENUMV(QUAD_4),
                                CGNS_ENUMV(TETRA_4), CGNS_ENUMV(PYRA_5), CGNS_ENUMV(PENTA_6),
                                CGNS_ENUMV(HEXA_8)};
  const auto typeOf = [&](const Element& element)
  { return types[static_cast<int>(element.shape)]; };
  const bool isMixed =
    std::ranges::count(elements, elements[0].shape, &Element::shape) < std::ssize(elements);
  std::vector<cgsize_t> items;
  std::vector<cgsize_t> starts = {0};
  for (const Element& element : elements)
  {
    items.insert(items.end(), isMixed ? 1 : 0, typeOf(element));
    std::ranges::for_each(element.corners(), [&](cgsize_t point) { items.push_back(point + 1); });
    starts.push_back(std::ssize(items));
  }
  return zone.addSection(name, isMixed ? CGNS_ENUMV(MIXED) : typeOf(elements[0]),
                         std::ssize(elements), items.data(), isMixed ? starts.data() : nullptr);
}

/// The faces of a polyhedral zone, each once, in sets that become sections: first the inner faces
/// without a name, and then the faces of each family.
struct FaceSets
{
  std::vector<CgnsFamily> families;
  std::vector<std::vector<NamedFace>> sets = {{}};
};

FaceSets faceSetsOf(const NamedMesh& mesh, Progress& progress)
{
  FaceSets faces;
  for (const auto& [name, type, patches] : boundariesOf(mesh))
  {
    faces.families.push_back(boundaryFamily(name, type));
    faces.sets.emplace_back();
    for (const Id patch : patches)
    {
      std::ranges::copy(mesh.boundaryOf(patch), std::back_inserter(faces.sets.back()));
    }
  }
  std::vector<bool> isOnSheet(mesh.links.neighbours.size());
  for (Id patch = 0; patch < std::ssize(mesh.patches); ++patch)
  {
    if (mesh.patches[patch].type == PatchType::Internal && !mesh.interfacesOf(patch).empty())
    {
      faces.families.push_back({mesh.patches[patch].name});
      faces.sets.emplace_back();
      for (const NamedFace& face : mesh.interfacesOf(patch))
      {
        isOnSheet[mesh.links.firstFace[face.cell] + face.face] = true;
        face.isBack ? void() : faces.sets.back().push_back(face);
      }
    }
  }
  const auto addInnerFaces = [&](std::size_t index, std::vector<NamedFace>& inner)
  {
    const auto cell = static_cast<Id>(index);
    for (Id face = 0; const std::int32_t neighbour : mesh.links.neighboursOf(cell))
    {
      if (neighbour > cell && !isOnSheet[mesh.links.firstFace[cell] + face])
      {
        inner.push_back({cell, face, 0});
      }
      ++face;
    }
  };
  faces.sets[0] = gather<NamedFace>(mesh.cells.cellCount(), progress, addInnerFaces);
  return faces;
}

/// For each face of each cell its element, negated where that points into the cell.
Buffer<cgsize_t> signedFaces(const NamedMesh& mesh, const FaceSets& faces, Progress& progress)
{
  Buffer<cgsize_t> items(mesh.links.neighbours.size());
  const auto slotOf = [&](const NamedFace& face)
  { return mesh.links.firstFace[face.cell] + face.face; };
  std::size_t first = mesh.cells.cellCount() + 1;
  for (const std::vector<NamedFace>& set : faces.sets)
  {
    forEach(set.size(), 4096, progress,
            [&](std::size_t k)
            {
              items[slotOf(set[k])] = static_cast<cgsize_t>(first + k);
              if (mesh.links.neighbours[slotOf(set[k])] != FaceLinks::boundary)
              {
                items[slotOf(twinOf(mesh, set[k]))] = -items[slotOf(set[k])];
              }
            });
    first += set.size();
  }
  return items;
}

ElementRange addPolygons(UnstructuredZone& zone, const std::string& name, const NamedMesh& mesh,
                         const std::vector<NamedFace>& faces, Progress& progress)
{
  std::vector<cgsize_t> starts(faces.size() + 1);
  const auto addPointsOf = [&](std::size_t k, std::vector<cgsize_t>& items)
  {
    thread_local std::vector<Id> points;
    pointsOfFace(mesh.cells, faces[k].cell, faces[k].face, points);
    std::ranges::for_each(points, [&](Id point) { items.push_back(point + 1); });
    starts[k + 1] = std::ssize(points);
  };
  const std::vector<cgsize_t> items = gather<cgsize_t>(faces.size(), progress, addPointsOf);
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return zone.addSection(name, CGNS_ENUMV(NGON_n), std::ssize(faces), items.data(), starts.data());
}

} // namespace

void writePolyhedralCgns(const std::string& path, const GatheredMesh& whole, Progress& progress)
{
  const NamedMesh& mesh = whole.mesh;
  std::vector<std::int32_t> cells(mesh.cells.cellCount());
  std::iota(cells.begin(), cells.end(), 0);
  UnstructuredZone zone(path, whole, 3, mesh.cells.points, cells);
  const FaceSets faces = faceSetsOf(mesh, progress);
  zone.addFamilies(faces.families);
  const std::vector<cgsize_t> starts(mesh.links.firstFace.begin(), mesh.links.firstFace.end());
  zone.addSection("Cells", CGNS_ENUMV(NFACE_n), std::ssize(cells),
                  signedFaces(mesh, faces, progress).data(), starts.data());
  if (!faces.sets[0].empty())
  {
    addPolygons(zone, "Faces", mesh, faces.sets[0], progress);
  }
  for (std::size_t family = 0; family < faces.families.size(); ++family)
  {
    zone.nameSides(
      family, addPolygons(zone, zone.familyName(family), mesh, faces.sets[family + 1], progress));
  }
  zone.finish(mesh.sourcePoints);
}

void writeElementCgns(const std::string& path, const GatheredMesh& whole, ElementMesh elements,
                      Progress& progress)
{
  constexpr std::array<const char*, elementShapeCount> sectionNames = {
    "", "Triangles", "Quads", "Tetrahedra", "Pyramids", "Wedges", "Hexahedra"};
  std::vector<Element>& all = elements.elements;
  std::ranges::stable_sort(all, {}, &Element::shape);
  std::vector<std::int32_t> cells(all.size());
  std::ranges::transform(all, cells.begin(), &Element::cell);
  UnstructuredZone zone(path, whole, elements.dimension, elements.points, std::move(cells));

  std::vector<SideSet> sets = std::move(elements.boundaries);
  std::vector<CgnsFamily> families(sets.size());
  std::ranges::transform(sets, families.begin(),
                         [](const SideSet& set) { return boundaryFamily(set.name, set.type); });
  for (SideSet& sheet : elements.sheets)
  {
    families.push_back({sheet.name});
    sets.push_back(std::move(sheet));
  }
  zone.addFamilies(families);
  for (auto first = all.begin(); first != all.end();)
  {
    progress.check();
    const auto last = std::ranges::upper_bound(all, first->shape, {}, &Element::shape);
    addElements(zone, sectionNames[static_cast<int>(first->shape)], {first, last});
    first = last;
  }
  for (std::size_t family = 0; family < sets.size(); ++family)
  {
    zone.nameSides(family, addElements(zone, zone.familyName(family), sets[family].sides));
  }
  zone.finish(elements.sourcePoints);
}

} // namespace kerf
