#include "StructuredCgns.h"

#include "BlockGrid/SidePatches.h"
#include "CgnsFile.h"
#include "Core/Error.h"
#include "FaceNames.h"
#include "Writers/Plot3d/OpenSides.h"

#include <vtkCellData.h>
#include <vtkPointData.h>
#include <vtkStructuredGrid.h>

namespace kerf
{
namespace
{

/// The family of an open side, by the patches of its block. One without any has plain sides.
CgnsFamily familyOf(const OpenSide& open, vtkStructuredGrid* grid)
{
  if (open.kind == OpenSide::Axis)
  {
    return {"axis", CGNS_ENUMV(BCDegenerateLine)};
  }
  const int side = open.kind == OpenSide::Baffle ? baffleSide : open.side;
  const std::vector<MeshPatch> patches = patchesOf(grid);
  vtkDataArray* sides = grid->GetFieldData()->GetArray("SidePatches");
  const bool isListed = sides != nullptr && side < sides->GetNumberOfTuples();
  const double index = isListed ? sides->GetComponent(side, 0) : -1;
  if (!(index >= 0 && index < std::ssize(patches)))
  {
    return boundaryFamily(std::string(blockSideNames[side]),
                          side == baffleSide ? PatchType::Baffle : PatchType::Patch);
  }
  const MeshPatch& patch = patches[static_cast<std::size_t>(index)];
  return boundaryFamily(isNamedByGroup(patch) ? patch.group : patch.name, patch.type);
}

class StructuredZones
{
public:
  StructuredZones(CgnsFile& file, int dimension, std::size_t zoneCount)
    : m_file(file)
    , m_dimension(dimension)
    , m_digits(fmt::formatted_size("{}", zoneCount - 1))
  {
  }

  void addZone(const StructuredBlock& block, vtkStructuredGrid* grid)
  {
    std::array<cgsize_t, 9> size{};
    for (int axis = 0; axis < m_dimension; ++axis)
    {
      size[axis] = block.size[axis];
      size[m_dimension + axis] = block.size[axis] - 1;
    }
    const int zone =
      m_file.add(cg_zone_write, zoneName(static_cast<int>(m_zoneNames.size())).c_str(), size.data(),
                 CGNS_ENUMV(Structured));
    m_zoneNames.push_back(zoneName(zone - 1));
    m_file.addCoordinates(zone, block.points);
    m_file.addArrays(zone, CGNS_ENUMV(Vertex), grid->GetPointData(), block.points.size(),
                     std::identity());
    m_file.addArrays(zone, CGNS_ENUMV(CellCenter), grid->GetCellData(), grid->GetNumberOfCells(),
                     std::identity());
  }

  void addConnection(const BlockConnection& connection)
  {
    m_file.add(
      cg_1to1_write, connection.block + 1, fmt::format("Connection{}", m_connections++).c_str(),
      zoneName(connection.donor).c_str(), range(connection.first, connection.last).data(),
      range(connection.donorFirst, connection.donorLast).data(), connection.transform.data());
  }

  /// The first part of a boundary in a zone has its family's name, and the others a number too.
  void addBoundaries(const std::vector<OpenSide>& sides, std::span<vtkStructuredGrid* const> grids)
  {
    std::vector<CgnsFamily> families;
    std::vector<std::vector<std::pair<OpenSide, std::size_t>>> sidesOfBlock(grids.size());
    for (const OpenSide& side : sides)
    {
      const CgnsFamily family = familyOf(side, grids[side.block]);
      auto known = std::ranges::find(families, family.name, &CgnsFamily::name);
      known = known != families.end() ? known : families.insert(known, family);
      known->condition =
        known->condition == family.condition ? family.condition : CGNS_ENUMV(BCGeneral);
      sidesOfBlock[side.block].emplace_back(side, known - families.begin());
    }
    m_file.addFamilies(families, m_zoneNames);
    for (const auto& own : sidesOfBlock)
    {
      std::vector<std::string> names(own.size());
      std::ranges::transform(own, names.begin(),
                             [&](auto& side) { return families[side.second].name; });
      names = cgnsNames(names);
      for (auto name = names.begin(); const auto& [side, family] : own)
      {
        m_file.addCondition(side.block + 1, *name++, families[family], CGNS_ENUMV(Vertex),
                            range(side.first, side.last).data());
      }
    }
  }

private:
  /// Readers sort the zones by name, so the numbers are all as long.
  [[nodiscard]] std::string zoneName(int block) const
  {
    return fmt::format("Block{:0{}}", block, m_digits);
  }

  [[nodiscard]] std::array<cgsize_t, 6> range(const NodeIndex& first, const NodeIndex& last) const
  {
    std::array<cgsize_t, 6> ends{};
    for (int axis = 0; axis < m_dimension; ++axis)
    {
      ends[axis] = first[axis] + 1;
      ends[m_dimension + axis] = last[axis] + 1;
    }
    return ends;
  }

  CgnsFile& m_file;
  int m_dimension;
  std::size_t m_digits;
  std::vector<std::string> m_zoneNames;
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
  CgnsFile file(path, isPlane ? 2 : 3, 3);
  StructuredZones zones(file, isPlane ? 2 : 3, blocks.size());
  for (std::size_t k = 0; k < blocks.size(); ++k)
  {
    progress.report(double(k) / double(blocks.size()));
    zones.addZone(blocks[k], grids[k]);
  }
  const std::vector<BlockConnection> connections = findConnections(blocks);
  for (const BlockConnection& connection : connections)
  {
    zones.addConnection(connection);
    zones.addConnection(connection.fromDonor());
  }
  zones.addBoundaries(findOpenSides(blocks, connections), grids);
  file.commit();
}

} // namespace kerf
