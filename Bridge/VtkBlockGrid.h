#pragma once

#include "BlockGrid/SidePatches.h"
#include "BlockGrid/Transforms.h"

class vtkDataObject;
class vtkMultiBlockDataSet;
class vtkUnstructuredGrid;

namespace kerf
{

/// Sets the two outputs of vtkBlockGridGenerator.
void storeBlockGrid(const SweptGrid& grid, const SideNaming& naming, vtkMultiBlockDataSet* blocks,
                    vtkUnstructuredGrid* welded, Progress& progress);

/// Marks a boundary as that of an airfoil's domain, whose sides have known types and groups.
void markAirfoilDomain(vtkDataObject* boundary);
bool isAirfoilDomain(vtkDataObject* boundary);

/// Gives `blocks` that many named blocks, as a composite data set needs on every rank.
void nameBlocks(vtkMultiBlockDataSet* blocks, unsigned count);

} // namespace kerf
