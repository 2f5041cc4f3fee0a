#ifndef vtkCutCellMesher_h
#define vtkCutCellMesher_h
#include "vtkKerfModule.h"
#include <vtkUnstructuredGridAlgorithm.h>
class VTKKERF_EXPORT vtkCutCellMesher : public vtkUnstructuredGridAlgorithm
{
public:
  static vtkCutCellMesher* New();
  vtkTypeMacro(vtkCutCellMesher, vtkUnstructuredGridAlgorithm);
};
#endif
