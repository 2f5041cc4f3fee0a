"""What the mesher's benchmarks share."""
import pathlib
import subprocess
import time
from typing import Any

from paraview import simple


def packaged(package: str, name: str) -> str:
    files = subprocess.run(["dpkg", "-L", package], capture_output=True, text=True, check=True)
    return next(line for line in files.stdout.splitlines() if line.endswith(name))


def cgal_file(name: str) -> str:
    """The path of a file of libcgal-demo, unpacked into the current folder."""
    if not pathlib.Path("data", name).exists():
        subprocess.run([
            "tar", "-xzf",
            packaged("libcgal-demo", "/data.tar.gz"), "--occurrence", f"data/{name}"
        ], check=True)
    return f"data/{name}"


def loaded(source: Any) -> Any:
    source.UpdatePipeline()
    return source


def seconds_of(mesh: Any) -> float:
    """The time of one run of the whole filter."""
    mesh.UpdateVTKObjects()
    start = time.perf_counter()
    mesh.GetClientSideObject().Update()
    return time.perf_counter() - start


def cells_of(mesh: Any) -> int:
    return int(mesh.GetClientSideObject().GetOutputDataObject(0).GetNumberOfCells())


def cold_runs(inputs: list[Any], count: int, **settings: Any) -> tuple[list[float], int]:
    """The times of new filters, which have nothing cached, and the cells that they make."""
    times, cells = [], 0
    for _ in range(count):
        mesh = simple.CutCellMesher(Input=inputs, **settings)
        times.append(seconds_of(mesh))
        cells = cells_of(mesh)
        mesh.GetClientSideObject().GetOutputDataObject(0).Initialize()
        simple.Delete(mesh)
    return times, cells


def bike_settings(level: int) -> dict[str, Any]:
    """The box and the wake of OpenFOAM's motorBike tutorial."""
    wake = simple.Box(XLength=9, YLength=1.4, ZLength=2.5, Center=(3.5, 0, 1.25))
    return {"Region": "Outside", "Bounds": (-5, 15, -4, 4, 0, 8), "BaseCellSize": 1,
            "BoundaryLevel": level, "RefinementRegions": [wake], "RefinementLevel": 3}
