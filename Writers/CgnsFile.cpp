#include "CgnsFile.h"

#include "Bridge/CellTags.h"
#include "CgnsImage.h"
#include "Core/Error.h"
#include "Text/Words.h"
#include "Writers/Named/LegalNames.h"

#include <vtkDataArray.h>
#include <vtkDataSetAttributes.h>
// clang-format off
#include VTK_CGNS(cgns_io.h)
// clang-format on

#include <bit>

namespace kerf
{
namespace
{

/// A library refuses a file of a later major version. This is the first whose polyhedra are laid
/// out as in version 4, and the file uses nothing newer.
constexpr float cgnsFileVersion = 3.4F;

/// The setting is the whole process's, and ParaView's own reader and writer share it.
void keepNewFilesInMemory(bool inMemory)
{
  const auto configure = [](int option, std::size_t value)
  { cg_configure(option, std::bit_cast<void*>(value)); };
  configure(CG_CONFIG_HDF5_DISKLESS, inMemory ? 1 : 0);
  configure(CG_CONFIG_HDF5_DISKLESS_WRITE, 0);
}

bool isKerfsBookkeeping(std::string_view name)
{
  return name == cellTagName || name == pointTagName ||
         name == vtkDataSetAttributes::GhostArrayName();
}

} // namespace

CgnsFamily boundaryFamily(std::string name, PatchType type)
{
  const auto startsWith = [&](std::string_view word)
  { return type == PatchType::Patch && sameWord(name.substr(0, word.size()), word); };
  const bool isWall = type == PatchType::Wall || type == PatchType::Baffle;
  const bool isMirror =
    type == PatchType::Symmetry || type == PatchType::SymmetryPlane || type == PatchType::Empty;
  const auto condition = isWall                   ? CGNS_ENUMV(BCWall)
                         : isMirror               ? CGNS_ENUMV(BCSymmetryPlane)
                         : startsWith("inlet")    ? CGNS_ENUMV(BCInflow)
                         : startsWith("outlet")   ? CGNS_ENUMV(BCOutflow)
                         : startsWith("farfield") ? CGNS_ENUMV(BCFarfield)
                                                  : CGNS_ENUMV(BCGeneral);
  return {std::move(name), condition};
}

std::vector<std::string> cgnsNames(const std::vector<std::string>& names)
{
  // A slash parts the names of a path, and a dot may not come first.
  return legalNames(names, {" !#$%&'()*+,-:;<=>?@[]^`{|}~", 32});
}

CgnsFile::CgnsFile(const std::string& path, int cellDimension, int coordinates)
  : m_path(path)
  , m_target(path)
  , m_nameInMemory(temporaryBeside(path))
  , m_coordinates(coordinates)
{
  keepNewFilesInMemory(true);
  const int status = cg_open(m_nameInMemory.c_str(), CG_MODE_WRITE, &m_file);
  keepNewFilesInMemory(false);
  require(status);
  int number = 0;
  require(cg_base_write(m_file, "Base", cellDimension, coordinates, &number));
}

CgnsFile::~CgnsFile()
{
  cg_close(m_file);
}

void CgnsFile::addCoordinates(int zone, std::span<const Vec3> points)
{
  std::vector<double> values(points.size());
  for (int axis = 0; axis < m_coordinates; ++axis)
  {
    std::ranges::transform(points, values.begin(), [&](const Vec3& p) { return p[axis]; });
    add(cg_coord_write, zone, CGNS_ENUMV(RealDouble),
        fmt::format("Coordinate{}", "XYZ"[axis]).c_str(), values.data());
  }
}

void CgnsFile::addArrays(int zone, CGNS_ENUMT(GridLocation_t) location, vtkFieldData* arrays,
                         std::size_t count, const std::function<Id(std::size_t)>& tupleOf)
{
  std::vector<std::pair<vtkDataArray*, int>> columns;
  std::vector<std::string> names = {"GridLocation"}; // The solution has a child of that name.
  for (int k = 0; k < arrays->GetNumberOfArrays(); ++k)
  {
    vtkDataArray* array = arrays->GetArray(k);
    if (array == nullptr || array->GetName() == nullptr || isKerfsBookkeeping(array->GetName()))
    {
      continue;
    }
    for (int part = 0, parts = array->GetNumberOfComponents(); part < parts; ++part)
    {
      const std::string suffix = parts == 1   ? std::string()
                                 : parts == 3 ? std::string(1, "XYZ"[part])
                                              : std::to_string(part);
      columns.emplace_back(array, part);
      names.push_back(array->GetName() + suffix);
    }
  }
  if (columns.empty())
  {
    return;
  }
  names = cgnsNames(names);
  const int solution =
    add(cg_sol_write, zone, location == CGNS_ENUMV(Vertex) ? "PointData" : "CellData", location);
  std::vector<double> values(count);
  for (auto name = names.begin(); const auto& [array, part] : columns)
  {
    for (std::size_t item = 0; item < count; ++item)
    {
      const Id tuple = tupleOf(item);
      if (tuple >= array->GetNumberOfTuples())
      {
        throw InputError("The array {} is too short for the mesh.", array->GetName());
      }
      values[item] = array->GetComponent(tuple, part);
    }
    add(cg_field_write, zone, solution, CGNS_ENUMV(RealDouble), (++name)->c_str(), values.data());
  }
}

void CgnsFile::addFamilies(std::vector<CgnsFamily>& families, std::vector<std::string> zoneNames)
{
  std::vector<std::string> names = std::move(zoneNames);
  std::ranges::for_each(families, [&](const CgnsFamily& family) { names.push_back(family.name); });
  names = cgnsNames(names);
  for (auto name = names.end() - std::ssize(families); CgnsFamily & family : families)
  {
    family.name = *name++;
    const int number = add(cg_family_write, family.name.c_str());
    if (family.condition != CGNS_ENUMV(BCTypeNull))
    {
      add(cg_fambc_write, number, "FamBC", family.condition);
    }
  }
}

void CgnsFile::addCondition(int zone, const std::string& name, const CgnsFamily& family,
                            CGNS_ENUMT(GridLocation_t) location, const cgsize_t* range)
{
  const int condition = add(cg_boco_write, zone, name.c_str(), CGNS_ENUMV(FamilySpecified),
                            CGNS_ENUMV(PointRange), 2, range);
  require(cg_boco_gridlocation_write(m_file, base, zone, condition, location));
  goTo(zone, "ZoneBC_t", 1, "BC_t", condition);
  require(cg_famname_write(family.name.c_str()));
}

void CgnsFile::markVersion()
{
  int handle = 0;
  double root = 0.0;
  double node = 0.0;
  require(cg_get_cgio(m_file, &handle));
  require(cg_root_id(m_file, &root));
  require(cgio_get_node_id(handle, root, "CGNSLibraryVersion", &node));
  require(cgio_write_all_data(handle, node, &cgnsFileVersion));
}

void CgnsFile::commit()
{
  markVersion();
  const Buffer<char> image = imageOfCgnsFile(m_nameInMemory);
  if (image.size() == 0)
  {
    throw InputError("{}: cannot write the file: HDF5 could not build it in memory.", m_path);
  }
  m_target.write({image.data(), image.size()});
  m_target.commit();
}

void CgnsFile::require(int status) const
{
  if (status != CG_OK)
  {
    throw InputError("{}: cannot write the file: {}.", m_path, cg_get_error());
  }
}

} // namespace kerf
