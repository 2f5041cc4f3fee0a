#pragma once

#include "Bridge/KnownFaces.h"
#include "CutCell/CutCellMesh.h"

#include <vtkNew.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>

namespace kerf
{

/// The mesher's two outputs. It keeps them between runs, so that new names need no new mesh.
class MesherOutput
{
public:
  /// Takes the mesh over without a copy.
  explicit MesherOutput(CutCellMesh mesh);

  [[nodiscard]] const MeshRecord& record() const { return *m_record; }
  [[nodiscard]] vtkPolyData* surface() const { return m_surface; }

  /// What was handed out before stays as it is.
  void relabel(const MeshLabels& labels, Progress& progress);

  /// They share its arrays.
  void copyTo(vtkUnstructuredGrid* grid, vtkPolyData* surface) const;

private:
  void storeLabels(const MeshLabels& labels);

  vtkNew<vtkUnstructuredGrid> m_grid;
  vtkNew<vtkPolyData> m_surface;
  FaceSources m_sources;
  std::shared_ptr<const MeshRecord> m_record;
  SharedNeighbours m_neighbours;
};

} // namespace kerf
