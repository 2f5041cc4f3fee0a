#include "StructuredCgns.h"

#include "Core/Error.h"
#include "Text/AtomicFile.h"
#include "Text/Files.h"

#include <vtkCellData.h>
#include <vtkPointData.h>
#include <vtkStructuredGrid.h>
#include <vtk_cgns.h>
// clang-format off
#include VTK_CGNS(cgnslib.h)
// clang-format on

#include <cstdio>

namespace kerf
{
namespace
{

/// A CGNS file of one base, under a temporary name.
class CgnsDraft
{
public:
  CgnsDraft(const std::string& path, int dimension, std::size_t zoneCount)
    : m_path(path)
    , m_temporary(temporaryBeside(path))
    , m_dimension(dimension)
    , m_digits(fmt::formatted_size("{}", zoneCount - 1))
  {
  }
  CgnsDraft(const CgnsDraft&) = delete;
  CgnsDraft& operator=(const CgnsDraft&) = delete;

  ~CgnsDraft()
  {
    if (m_file != 0)
    {
      cg_close(m_file);
    }
    std::remove(m_temporary.c_str());
  }

  void open()
  {
    require(cg_open(m_temporary.c_str(), CG_MODE_WRITE, &m_file));
    require(cg_base_write(m_file, "Base", m_dimension, 3, &m_base));
  }

  void addZone(const StructuredBlock& block, vtkStructuredGrid* grid)
  {
    std::array<cgsize_t, 9> size{};
    for (int axis = 0; axis < m_dimension; ++axis)
    {
      size[axis] = block.size[axis];
      size[m_dimension + axis] = block.size[axis] - 1;
    }
    require(cg_zone_write(m_file, m_base, zoneName(m_zone).c_str(), size.data(),
                          CGNS_ENUMV(Structured), &m_zone));
    std::vector<double> values(block.points.size());
    for (int axis = 0; axis < 3; ++axis)
    {
      std::ranges::transform(block.points, values.begin(), [&](const Vec3& p) { return p[axis]; });
      int number = 0;
      require(cg_coord_write(m_file, m_base, m_zone, CGNS_ENUMV(RealDouble),
                             fmt::format("Coordinate{}", "XYZ"[axis]).c_str(), values.data(),
                             &number));
    }
    addArrays("PointData", CGNS_ENUMV(Vertex), grid->GetPointData());
    addArrays("CellData", CGNS_ENUMV(CellCenter), grid->GetCellData());
  }

  void addConnection(const BlockConnection& connection)
  {
    const auto range = [&](const NodeIndex& first, const NodeIndex& last)
    {
      std::array<cgsize_t, 6> ends{};
      for (int axis = 0; axis < m_dimension; ++axis)
      {
        ends[axis] = first[axis] + 1;
        ends[m_dimension + axis] = last[axis] + 1;
      }
      return ends;
    };
    int number = 0;
    require(cg_1to1_write(
      m_file, m_base, connection.block + 1, fmt::format("Connection{}", m_connections++).c_str(),
      zoneName(connection.donor).c_str(), range(connection.first, connection.last).data(),
      range(connection.donorFirst, connection.donorLast).data(), connection.transform.data(),
      &number));
  }

  /// Closes the file, and returns its bytes.
  std::string finish()
  {
    require(cg_close(std::exchange(m_file, 0)));
    return readBytes(m_temporary);
  }

private:
  /// Readers sort the zones by name, so the numbers are all as long.
  [[nodiscard]] std::string zoneName(int block) const
  {
    return fmt::format("Block{:0{}}", block, m_digits);
  }

  void require(int status) const
  {
    if (status != CG_OK)
    {
      throw InputError("{}: cannot write the file: {}.", m_path, cg_get_error());
    }
  }

  void addArrays(const char* name, CGNS_ENUMT(GridLocation_t) location, vtkFieldData* arrays)
  {
    int solution = 0;
    for (int k = 0; k < arrays->GetNumberOfArrays(); ++k)
    {
      vtkDataArray* array = arrays->GetArray(k);
      if (array == nullptr || array->GetName() == nullptr)
      {
        continue;
      }
      if (solution == 0)
      {
        require(cg_sol_write(m_file, m_base, m_zone, name, location, &solution));
      }
      const int parts = array->GetNumberOfComponents();
      std::vector<double> values(array->GetNumberOfTuples());
      for (int part = 0; part < parts; ++part)
      {
        std::ranges::generate(values, [&, tuple = vtkIdType{0}]() mutable
                              { return array->GetComponent(tuple++, part); });
        const std::string suffix = parts == 1   ? std::string()
                                   : parts == 3 ? std::string(1, "XYZ"[part])
                                                : std::to_string(part);
        int number = 0;
        require(cg_field_write(m_file, m_base, m_zone, solution, CGNS_ENUMV(RealDouble),
                               (array->GetName() + suffix).c_str(), values.data(), &number));
      }
    }
  }

  std::string m_path;
  std::string m_temporary;
  int m_dimension;
  std::size_t m_digits;
  int m_file = 0;
  int m_base = 0;
  int m_zone = 0; ///< The last one added, counted from 1.
  int m_connections = 0;
};

} // namespace

void writeCgns(const std::string& path, std::span<const StructuredBlock> blocks,
               std::span<vtkStructuredGrid* const> grids, Progress& progress)
{
  requireWritable(blocks, path);
  const bool isPlane = blocks[0].size[2] == 1;
  for (const StructuredBlock& block : blocks)
  {
    if (block.size.head<2>().minCoeff() == 1 || (block.size[2] == 1) != isPlane)
    {
      throw InputError("Block {} has {} nodes. For CGNS, all blocks need cells along i and j, and "
                       "all or none along k.",
                       &block - blocks.data() + 1, fmt::join(block.size, " x "));
    }
  }
  AtomicFile file(path);
  CgnsDraft draft(path, isPlane ? 2 : 3, blocks.size());
  draft.open();
  for (std::size_t k = 0; k < blocks.size(); ++k)
  {
    progress.report(double(k) / double(blocks.size()));
    draft.addZone(blocks[k], grids[k]);
  }
  for (const BlockConnection& connection : findConnections(blocks))
  {
    draft.addConnection(connection);
    draft.addConnection(connection.fromDonor());
  }
  file.write(draft.finish());
  file.commit();
}

} // namespace kerf
