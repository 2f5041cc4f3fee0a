#include "vtkCutCellMesher.h"
#include <vtkObjectFactory.h>
vtkStandardNewMacro(vtkCutCellMesher);
