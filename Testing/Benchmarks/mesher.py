"""From a surface file to a written OpenFOAM case, beside snappyHexMesh on the same cores."""
import pathlib
import shutil
import statistics
import time
from typing import Any

from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkLogger

from _mesher import (SHARED, bike_settings, cells_of, cgal_file, cold_runs, loaded, many_materials,
                     packaged, seconds_of, surface)
from _snappy import Run, bike_case, run_case, run_snappy

RANKS = 2


def row(name: str, times: list[float], peer: float) -> None:
    ratios = (peer / statistics.median(times), peer / min(times), peer / times[0])
    print(f"  {name:28} {statistics.median(times):7.3f} s beside {peer:6.1f} s:",
          "{:.0f} times as fast (best {:.0f}, first {:.0f})".format(*ratios), flush=True)


def file_to_case(name: str, path: str, settings: dict[str, Any], peer: Run, runs: int) -> float:
    """Each run has a new reader and a new filter. Returns the filter's cells a second."""
    whole, meshing, cells = [], [], 0
    for _ in range(runs):
        shutil.rmtree("kerf", ignore_errors=True)
        start = time.perf_counter()
        part = loaded(surface(path))
        mesh = simple.CutCellMesher(Input=[part], **settings)
        meshing.append(seconds_of(mesh))
        simple.SaveData("kerf/case.foam", mesh)
        whole.append(time.perf_counter() - start)
        cells = cells_of(mesh)
        mesh.GetClientSideObject().GetOutputDataObject(0).Initialize()
        simple.Delete(mesh)
        simple.Delete(part)
        del mesh, part
    print(f"{name}: {cells} cells, and {peer.cells} with snappyHexMesh")
    row("file to case", whole, peer.whole)
    row("the filter alone", meshing, peer.meshing)
    return cells / statistics.median(meshing)


def changes(bunny: Any, peer: Run) -> None:
    mesh = simple.CutCellMesher(Input=[bunny])
    seconds_of(mesh)
    bounds = bunny.GetDataInformation().GetBounds()
    size = max(bounds[2 * k + 1] - bounds[2 * k] for k in range(3)) / 16
    print(f"bunny00 at the defaults: {cells_of(mesh)} cells, and {peer.cells} on one rank")
    for name, values in (("BaseCellSize", [size * (0.99 + k / 1000) for k in range(21)]),
                         ("PatchRenames", [["xmin", f"inlet{k}"] for k in range(21)])):
        times = []
        for value in values:
            setattr(mesh, name, value)
            times.append(seconds_of(mesh))
        row(f"a change of {name}", times, peer.meshing)


def mesh_bunny() -> float:
    bunny = loaded(surface(cgal_file("meshes/bunny00.off")))
    simple.SaveData("bunny.stl", bunny)
    part = (pathlib.Path("bunny.stl"), bunny.GetDataInformation().GetBounds(),
            vtk_to_numpy(bunny.GetClientSideObject().GetOutput().GetPoints().GetData()).mean(0))
    changes(bunny, run_snappy(*part, level=2))
    return file_to_case("bunny00 at level 4", "bunny.stl", {"BoundaryLevel": 4, "ExtraLevels": 0},
                        run_snappy(*part, level=4, ranks=RANKS), 9)


def compare_rates(of_bunny: float) -> None:
    print(f"bunny00 makes {of_bunny:.0f} cells a second")
    for name, inputs, settings in many_materials() if SHARED.is_dir() else ():
        times, cells = cold_runs([loaded(each) for each in inputs], 3, **settings)
        rate = cells / statistics.median(times)
        print(f"  {name:18} {cells:8} cells, {rate:7.0f} a second: {rate / of_bunny:.2f} of that",
              flush=True)


def mesh_bike() -> None:
    bike = packaged("openfoam-examples", "geometry/motorBike.obj.gz")
    settings = bike_settings(5) | {"KeepPoints": (3.0001, 3.0001, 0.43)}
    coarse = {r"addLayers\s+true": "addLayers false", r"level \(5 6\)": "level (5 5)",
              r"level 6;": "level 5;", r"1E15 4": "1E15 3",
              r"nCellsBetweenLevels 3": "nCellsBetweenLevels 1"}
    file_to_case("motorBike at level 5", bike, settings | {"ExtraLevels": 0},
                 run_case(bike_case("bike", coarse), RANKS), 5)
    file_to_case("motorBike as in its tutorial", bike,
                 settings | {"RefinementLevel": 4, "CellsBetweenLevels": 3, "Layers": 1,
                             "PatchTypes": ["zmin", "wall"]},
                 run_case(bike_case("bike", {}), RANKS), 3)


vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_ERROR)
compare_rates(mesh_bunny())
mesh_bike()
