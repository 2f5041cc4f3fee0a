#include "Bridge/KnownFaces.h"

#include "Bridge/CellTags.h"

#include <vtkCommand.h>
#include <vtkFieldData.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

namespace kerf
{
namespace
{

constexpr unsigned long askingEvent = vtkCommand::UserEvent + 0x4b46;

/// No two objects, nor two states of one, have the same time.
std::vector<vtkMTimeType> timesOfFaces(vtkUnstructuredGrid* grid)
{
  std::vector<vtkMTimeType> times = timesOfCells(grid);
  for (const char* name : {boundaryFacesName, interfaceFacesName, "PatchNames"})
  {
    vtkAbstractArray* array = grid->GetFieldData()->GetAbstractArray(name);
    times.push_back(array != nullptr ? array->GetMTime() : 0);
  }
  return times;
}

/// As an observer of the array of cell types it lives as long as that, and is never copied or
/// saved.
class FaceNote : public vtkCommand
{
public:
  static FaceNote* New() { return new FaceNote; } // NOLINT(readability-identifier-naming)

  void Execute(vtkObject* /*caller*/, unsigned long /*event*/, void* answer) override
  {
    *static_cast<FaceNote**>(answer) = this;
  }

  SharedNeighbours neighbours;
  std::vector<vtkMTimeType> times;
};

} // namespace

void noteKnownFaces(vtkUnstructuredGrid* grid, SharedNeighbours neighbours)
{
  const vtkNew<FaceNote> note;
  note->neighbours = std::move(neighbours);
  note->times = timesOfFaces(grid);
  grid->GetCellTypesArray()->RemoveObservers(askingEvent);
  grid->GetCellTypesArray()->AddObserver(askingEvent, note);
}

std::optional<KnownFaces> knownFacesOf(vtkUnstructuredGrid* grid, Progress& progress)
{
  FaceNote* note = nullptr;
  if (vtkObject* types = grid->GetCellTypesArray())
  {
    types->InvokeEvent(askingEvent, static_cast<void*>(&note));
  }
  if (note == nullptr || note->times != timesOfFaces(grid) ||
      grid->GetCellGhostArray() != nullptr || !hasPointsAsTagged(grid))
  {
    return {};
  }
  KnownFaces known = {borrowMesh(grid), {}};
  known.links = {firstFacesOf(known.cells.mesh, progress),
                 Buffer<std::int32_t>::borrowing(*note->neighbours)};
  return known;
}

} // namespace kerf
