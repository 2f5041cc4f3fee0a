"""The mesher's guarantee on real data: checkMesh's verdict, and the time beside plain cut cells.

KERF_ONLY is a regular expression that picks cases by name.
"""
import os
import pathlib
import re
import shutil
import statistics
import tarfile
from typing import Any, Iterator, NamedTuple

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkLogger
from vtkmodules.vtkCommonDataModel import VTK_POLYHEDRON
from vtkmodules.vtkFiltersCore import vtkCleanPolyData, vtkFeatureEdges

from _mesher import (SHARED, Case, bike_settings, clean_parts, many_materials, packaged, surface,
                     time_ratio, turned)
from _snappy import verdict_on


class Result(NamedTuple):
    name: str
    passes: bool
    angle: float
    skewness: float
    ratio: float
    polyhedra: int


def is_closed(source: Any) -> bool:
    source.UpdatePipeline()
    welded, rims = vtkCleanPolyData(), vtkFeatureEdges()
    welded.SetInputData(source.GetClientSideObject().GetOutput())
    rims.SetInputConnection(welded.GetOutputPort())
    rims.ExtractAllEdgeTypesOff()
    rims.BoundaryEdgesOn()
    rims.Update()
    return bool(welded.GetOutput().GetNumberOfPolys() and not rims.GetOutput().GetNumberOfCells())


def packaged_cases() -> Iterator[Case]:
    yield from clean_parts()
    bike = surface(packaged("openfoam-examples", "geometry/motorBike.obj.gz"))
    for level in 4, 5, 6:
        yield f"motorBike {level}", [bike], bike_settings(level)
    with tarfile.open(packaged("libcgal-demo", "/data.tar.gz")) as archive:
        models = [entry for entry in archive if re.search(r"meshes/.*\.(off|stl)$", entry.name)]
        archive.extractall(members=models)
    for name in sorted(entry.name for entry in models):
        if is_closed(source := surface(name)):
            yield from turned(pathlib.Path(name).name, source)


def shared_cases() -> Iterator[Case]:
    data, made = SHARED / "data", SHARED / "cases/meshes"
    for path in sorted(data.glob("surfaces/*")):
        yield from turned(path.name, surface(path))
    yield from many_materials()
    yield ("wing", [surface(made / "wing.obj")],
           {"Region": "Outside", "Bounds": (-1.2, 5, -2.2, 2.2, -0.1, 0.1), "BaseCellSize": 0.18,
            "BoundaryLevel": 5})
    yield "grains", [simple.LabelImageReader(FileName=str(made / "grains.nrrd"))], {
        "BaseCellSize": 8}
    for name in "rib", "slot":
        yield name, [surface(made / f"{name}.obj")], {
            "Region": "Outside", "Bounds": (0, 1) * 3, "BaseCellSize": 0.1, "BoundaryLevel": 1}


def measure(name: str, inputs: list[Any], settings: dict[str, Any]) -> Result:
    mesh = simple.CutCellMesher(Input=inputs, **settings)
    case = pathlib.Path("quality")
    shutil.rmtree(case, ignore_errors=True)
    simple.SaveData(f"{case}/case.foam", mesh)
    grid = mesh.GetClientSideObject().GetOutputDataObject(0)
    cells = grid.GetNumberOfCells()
    marked, cut = (np.count_nonzero(vtk_to_numpy(grid.GetCellData().GetArray(array)))
                   for array in ("Simplified", "IsCut"))
    passes, angle, skewness = verdict_on(case)
    mesh.CellShapes, mesh.MaxCells = "Decomposed", 10**8
    mesh.UpdatePipeline()
    polyhedra = np.count_nonzero(vtk_to_numpy(grid.GetCellTypesArray()) == VTK_POLYHEDRON)
    grid.Initialize()
    simple.Delete(mesh)
    ratio = time_ratio(inputs, settings, {"MinVolumeFraction": 0}, cells)
    print(f"{name:50} {'OK' if passes else 'FAILED':6} {cells:8} cells, {angle:4.1f} degrees,",
          f"skewness {skewness:.2f}, simplified {100 * marked / max(cut, 1):5.2f} %,",
          f"time {ratio:.2f} x plain, {polyhedra} undecomposed", flush=True)
    return Result(name, passes, angle, skewness, ratio, polyhedra)


vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_ERROR)
if not SHARED.is_dir():
    print("The public data in ../shared is absent, so its cases are skipped.")
cases = [*packaged_cases(), *(shared_cases() if SHARED.is_dir() else ())]
results = [measure(*case) for case in cases if re.search(os.environ.get("KERF_ONLY", ""), case[0])]
ratios = [result.ratio for result in results]
print(f"{sum(result.passes for result in results)} of {len(results)} pass.",
      f"The worst skewness is {max(result.skewness for result in results):.2f}.",
      f"The time is {statistics.median(ratios):.2f} x plain in the median,",
      f"and at most {max(ratios):.2f};",
      f"{sum(result.polyhedra for result in results)} cells stay undecomposed.")
