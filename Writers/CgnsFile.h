#pragma once

#include "Core/PatchType.h"
#include "Core/PolyhedralMesh.h"
#include "Text/AtomicFile.h"

#include <vtk_cgns.h>
// clang-format off
#include VTK_CGNS(cgnslib.h)
// clang-format on

#include <functional>

class vtkFieldData;

namespace kerf
{

struct CgnsFamily
{
  std::string name;
  CGNS_ENUMT(BCType_t) condition = CGNS_ENUMV(BCTypeNull); ///< Null for a material.
};

/// A plain patch gets the condition that its name suggests, if it starts with inlet, outlet or
/// farfield.
CgnsFamily boundaryFamily(std::string name, PatchType type);

/// Distinct names of at most 32 bytes.
std::vector<std::string> cgnsNames(const std::vector<std::string>& names);

/// A CGNS file of one base. It is built in memory, because HDF5 does not recover from a write that
/// fails, and then saved as an AtomicFile. Every failure throws InputError.
class CgnsFile
{
public:
  CgnsFile(const std::string& path, int cellDimension, int coordinates);
  CgnsFile(const CgnsFile&) = delete;
  CgnsFile& operator=(const CgnsFile&) = delete;
  ~CgnsFile();

  /// Calls a function that takes the file, the base, `arguments`, and the place for the number of
  /// the new node. Returns that number.
  int add(auto function, auto... arguments)
  {
    int number = 0;
    require(function(m_file, base, arguments..., &number));
    return number;
  }

  /// Makes a child of a zone, or a child of that, the node that functions without a file act on.
  void goTo(int zone, auto... labelsAndNumbers)
  {
    require(cg_goto(m_file, base, "Zone_t", zone, labelsAndNumbers..., "end"));
  }

  void addCoordinates(int zone, std::span<const Vec3> points);

  /// Adds the numeric arrays as a solution. Its item k has the values of the tuple `tupleOf(k)`.
  void addArrays(int zone, CGNS_ENUMT(GridLocation_t) location, vtkFieldData* arrays,
                 std::size_t count, const std::function<Id(std::size_t)>& tupleOf);

  /// Also makes their names legal, and unlike those of the zones.
  void addFamilies(std::vector<CgnsFamily>& families, std::vector<std::string> zoneNames);

  /// Adds a boundary condition on a range of nodes or of elements.
  void addCondition(int zone, const std::string& name, const CgnsFamily& family,
                    CGNS_ENUMT(GridLocation_t) location, const cgsize_t* range);

  void commit();
  void require(int status) const;

private:
  static constexpr int base = 1;

  void markVersion();

  std::string m_path;
  AtomicFile m_target;
  std::string m_nameInMemory;
  int m_coordinates;
  int m_file = 0;
};

} // namespace kerf
