"""The triangulator's peer: samples a drilled ball on a grid and contours it, on all cores.

It needs VTK alone, so any ParaView's Python can run it. It saves the mesh, and prints its times.
"""
import json
import sys
import time
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkSMPTools, vtkVersion
from vtkmodules.vtkCommonDataModel import vtkCylinder, vtkImplicitBoolean, vtkSphere
from vtkmodules.vtkFiltersCore import vtkFlyingEdges3D
from vtkmodules.vtkImagingHybrid import vtkSampleFunction


def seconds_of(first: Any, last: Any, repeats: int) -> list[float]:
    """The least elapsed time and the least processor time of a pipeline."""
    times = []
    for _ in range(repeats):
        first.Modified()
        elapsed, used = time.perf_counter(), time.process_time()
        last.Update()
        times.append((time.perf_counter() - elapsed, time.process_time() - used))
    return [min(column) for column in zip(*times)]


def corners_of(mesh: Any) -> Any:
    ids = vtk_to_numpy(mesh.GetPolys().GetConnectivityArray()).reshape(-1, 3)
    return vtk_to_numpy(mesh.GetPoints().GetData()).astype(float)[ids]


def main(samples: int, path: str) -> None:
    vtkSMPTools().SetBackend("STDThread")
    ball, bore, solid = vtkSphere(), vtkCylinder(), vtkImplicitBoolean()
    ball.SetRadius(0.9)
    bore.SetRadius(0.4)
    solid.SetOperationTypeToDifference()
    solid.AddFunction(ball)
    solid.AddFunction(bore)
    sample, contour = vtkSampleFunction(), vtkFlyingEdges3D()
    sample.SetImplicitFunction(solid)
    sample.SetModelBounds(-1, 1, -1, 1, -1, 1)
    sample.SetSampleDimensions([samples] * 3)
    sample.ComputeNormalsOff()
    contour.SetInputConnection(sample.GetOutputPort())
    contour.SetValue(0, 0)
    seconds = seconds_of(sample, contour, 4)
    np.save(path, corners_of(contour.GetOutput()))
    name = f"VTK {vtkVersion.GetVTKVersion()}, {vtkSMPTools().GetBackend()}"
    print(json.dumps({"name": name, "seconds": seconds}))


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
