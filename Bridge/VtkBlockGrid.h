#pragma once

#include "BlockGrid/Transforms.h"

class vtkMultiBlockDataSet;
class vtkUnstructuredGrid;

namespace kerf
{

/// Sets the two outputs of vtkBlockGridGenerator.
void storeBlockGrid(const SweptGrid& grid, vtkMultiBlockDataSet* blocks,
                    vtkUnstructuredGrid* welded, Progress& progress);

/// Gives `blocks` that many named blocks, as a composite data set needs on every rank.
void nameBlocks(vtkMultiBlockDataSet* blocks, unsigned count);

} // namespace kerf
