#pragma once

#include "CutCell/CutCellMesher.h"
#include "Domain/Solids/SceneDomain.h"
#include "Quality/SolverChecks.h"
#include "Quality/Validation.h"

#include <gmock/gmock.h>

namespace kerf
{

inline Box cube(double low, double high)
{
  return {Vec3::Constant(low), Vec3::Constant(high)};
}

/// Both regions of the cube from -1 to 1, whose grid planes are at multiples of 2^-(level + 1).
inline CutCellOptions inUnitBox(int level)
{
  CutCellOptions options;
  options.baseCellSize = 0.5;
  options.bounds = cube(-1, 1);
  options.region = Region::Both;
  options.boundaryLevel = level;
  return options;
}

inline CutCellMesh meshOf(const Domain& domain, const CutCellOptions& options)
{
  Progress progress;
  return meshCutCells(domain, options, progress);
}

inline CutCellMesh meshOf(const std::string& scene, const CutCellOptions& options)
{
  return meshOf(SceneDomain(parseScene(scene, 0), options.bounds), options);
}

/// From the cells' own points and faces.
inline double volumeOf(const CutCellMesh& mesh, int material)
{
  double volume = 0.0;
  for (std::size_t cell = 0; cell < mesh.cells.cellCount(); ++cell)
  {
    volume += mesh.material[cell] == material ? cellVolume(mesh.cells, cell) : 0.0;
  }
  return volume;
}

inline void expectTiles(const CutCellMesh& mesh, const Box& box)
{
  const MeshValidation validation = validateMesh(mesh.cells);
  const Vec3 size = box.sizes();
  const double area = 2 * (size.x() * size.y() + size.y() * size.z() + size.z() * size.x());
  EXPECT_THAT(describeFailures(validation.faults.findings()), testing::IsEmpty());
  EXPECT_NEAR(validation.volume / box.volume(), 1.0, 1e-10);
  EXPECT_NEAR(validation.boundaryArea / area, 1.0, 1e-10); // Any crack would add area.
}

} // namespace kerf
