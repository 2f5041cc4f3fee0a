"""What the mesher's benchmarks share."""
import pathlib
import subprocess
import time
from typing import Any, Iterator

import numpy as np
from paraview import simple

Case = tuple[str, list[Any], dict[str, Any]]

SHARED = pathlib.Path(__file__).resolve().parents[3] / "shared"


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


def time_ratio(inputs: list[Any], settings: dict[str, Any], change: dict[str, Any],
               cells: int) -> float:
    """Without a change over with it, by the best of a few new filters each, taken in turn."""
    pairs = [[cold_runs(inputs, 1, **each)[0][0]
              for each in (settings, settings | change)]
             for _ in range(2 if cells > 3e5 else 3)]
    return min(pair[0] for pair in pairs) / min(pair[1] for pair in pairs)


def surface(path: Any) -> Any:
    return simple.SurfaceReader(FileName=str(path))


def turned(name: str, source: Any) -> Iterator[Case]:
    part = simple.Transform(Input=source)
    part.Transform.Rotate = np.random.default_rng(list(name.encode())).uniform(0, 360, 3)
    for region in "Inside", "Outside":
        yield f"turned {name} {region}", [part], {"Region": region}


def clean_parts() -> Iterator[Case]:
    for path in (cgal_file("meshes/bunny00.off"), cgal_file("meshes/fandisk.off"),
                 packaged("openfoam-examples", "geometry/flange.stl.gz")):
        for region in "Inside", "Outside":
            yield (f"clean {pathlib.Path(path).name} {region}", [surface(path)],
                   {"Region": region, "BoundaryLevel": 3})


def many_materials() -> Iterator[Case]:
    """Public scans and geological models, from ../shared."""
    data = SHARED / "data"
    for name, size in ("Tissue_2mm.nii.gz", 8), ("hncma-atlas.nrrd", 4):
        yield (name, [simple.LabelImageReader(FileName=str(data / "images" / name))],
               {"BaseCellSize": size, "ExtraLevels": 0})
    yield ("Drogon", [simple.HorizonReader(FileName=str(path))
                      for path in sorted(data.glob("geology/drogon_0*"))],
           {"SurfaceRole": "Horizons", "BaseCellSize": 320, "CellAspect": (1, 1, 0.05),
            "ExtraLevels": 0})
    yield ("modelA4", [surface(data / "geology/modelA4.ml")],
           {"SurfaceRole": "Walls", "BoundaryLevel": 3})
