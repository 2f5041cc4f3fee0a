"""Times the whole PolygonBoolean filter beside GEOS and Clipper, and on ten times the input."""
import subprocess
import sys
import time
from typing import Any

import numpy as np
from paraview import simple
from vtkmodules.util import numpy_support
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData

RACES = {"coasts": 500_000, "gentle-coasts": 500_000, "squares": 128 * 128, "discs": 20_000,
         "dense-discs": 20_000}
GROWTHS = {"coasts": 50_000, "squares": 128 * 128, "discs": 20_000, "spirals": 50_000,
           "nested": 10_000, "holes": 20_000, "diagonals": 10_000}
PEER_PATIENCE = 8


def producer_of(sizes: np.ndarray, xy: np.ndarray) -> Any:
    points, cells, data = vtkPoints(), vtkCellArray(), vtkPolyData()
    points.SetData(numpy_support.numpy_to_vtk(np.c_[xy, np.zeros(len(xy))], deep=True))
    cells.SetData(*(numpy_support.numpy_to_vtkIdTypeArray(ids, deep=True)
                    for ids in (np.r_[0, np.cumsum(sizes)], np.arange(len(xy)))))
    data.SetPoints(points)
    data.SetPolys(cells)
    producer = simple.TrivialProducer()
    producer.GetClientSideObject().SetOutput(data)
    return producer


def filter_for(name: str, size: int) -> Any:
    numbers = np.frombuffer(subprocess.check_output(["BenchPolygon", name, str(size), "save"]))
    operation, numbers = int(numbers[0]), numbers[1:]
    operands = []
    for _ in range(2):
        sizes, numbers = np.split(numbers[1:], [int(numbers[0])])
        xy, numbers = np.split(numbers, [2 * int(sizes.sum())])
        operands.append(producer_of(sizes.astype(np.int64), xy.reshape(-1, 2)))
    return simple.PolygonBoolean(Input=operands[0], Clip=operands[1], Operation=operation,
                                 FillRule="NonZero" if name == "nested" else "Auto")


def seconds_of(boolean: Any, form: str, runs: int = 1) -> float:
    """The mean time of some runs."""
    boolean.OutputAs = form
    algorithm, start = boolean.GetClientSideObject(), time.perf_counter()
    for _ in range(runs):
        algorithm.Modified()
        algorithm.Update()
    return (time.perf_counter() - start) / runs


def growth_of(small: Any, large: Any, form: str) -> str:
    """Ten small runs take turns with a large one, so that a busy machine slows both alike."""
    rounds = [(seconds_of(small, form, 10), seconds_of(large, form)) for _ in range(4)]
    before, after = np.min(rounds, axis=0)
    return f"{after:.3f} s, {after / before:.1f}x"


def race_peer(peer: str, name: str, size: int, seconds: float, area: float) -> str:
    try:
        printed = subprocess.check_output(["BenchPolygon", name, str(size), peer],
                                          timeout=PEER_PATIENCE)
    except subprocess.TimeoutExpired:
        return f"over {PEER_PATIENCE} s"
    theirs, their_area = map(float, printed.split())
    if abs(their_area - area) > 1e-6 * area:
        sys.exit(f"{name}: Kerf's area is {area}, and {peer}'s is {their_area}")
    return f"{theirs:.2f} s, {theirs / seconds:.1f}x"


def race() -> None:
    print("| Workload | Size | Contours | Filled | GEOS | Clipper |\n|---|---|---|---|---|---|")
    for name, size in RACES.items():
        boolean = filter_for(name, size)
        contours, filled = (min(seconds_of(boolean, form) for _ in range(5))
                            for form in ("Contours", "Filled"))
        area = simple.IntegrateVariables(Input=boolean).CellData["Area"].GetRange()[0]
        peers = " | ".join(race_peer(p, name, size, contours, area) for p in ("geos", "clipper"))
        print(f"| {name} | {size} | {contours:.3f} s | {filled:.3f} s | {peers} |", flush=True)


def grow() -> None:
    print("| Workload | Size | Contours, at 10 times the size | Filled |\n|---|---|---|---|")
    for name, size in GROWTHS.items():
        pair = filter_for(name, size), filter_for(name, 10 * size)
        cells = " | ".join(growth_of(*pair, form) for form in ("Contours", "Filled"))
        print(f"| {name} | {size} | {cells} |", flush=True)


if __name__ == "__main__":
    for part in sys.argv[1:] or ["race", "grow"]:
        {"race": race, "grow": grow}[part]()
