#pragma once

#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

namespace kerf
{

/// As vtkDataArray::CreateDataArray, but the array finds its ranges on all threads. ParaView asks
/// for all of them after each run, and in some builds takes a quarter of the mesher's time for it.
vtkSmartPointer<vtkDataArray> newRangedArray(int type);

} // namespace kerf
