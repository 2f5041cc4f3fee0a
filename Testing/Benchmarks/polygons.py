"""Times the whole polygon filters beside GEOS and Clipper, and on ten times the input."""
import ctypes
import pathlib
import subprocess
import sys
import time
from typing import Any

import numpy as np
from paraview import simple
from vtkmodules.util import numpy_support
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData

RACES = {"coasts": 500_000, "gentle-coasts": 500_000, "star-coasts": 500_000,
         "squares": 128 * 128, "discs": 20_000, "dense-discs": 20_000}
GROWTHS = {"coasts": 50_000, "squares": 128 * 128, "discs": 20_000, "spirals": 50_000,
           "nested": 10_000, "holes": 20_000, "diagonals": 10_000}
OFFSETS = {"land": (0.001, 0.02, 1, -0.001, -0.02, -1), "gentle-coasts": (0.01, -0.01)}
LAND = pathlib.Path(__file__).resolve().parents[3] / "shared/data/polygons/ne_50m_land.geojson"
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


def geos_buffer(contours: Any, distance: float) -> tuple[float, float]:
    """The seconds that GEOS takes, with as many edges to an arc as Kerf has, and the area."""
    geos = ctypes.CDLL("libgeos_c.so.1")
    geos.initGEOS(None, None)
    geos.GEOSGeomFromWKT.restype = geos.GEOSBuffer.restype = ctypes.c_void_p
    data, array = contours.GetClientSideObject().GetOutput(), numpy_support.vtk_to_numpy
    points = array(data.GetPoints().GetData())[array(data.GetLines().GetConnectivityArray())]
    rings = np.split(points, array(data.GetLines().GetOffsetsArray())[1:-1])
    polygons: dict[int, list[str]] = {}
    for ring, polygon in zip(rings, array(data.GetCellData().GetArray("PolygonId"))):
        text = ",".join(f"{x!r} {y!r}" for x, y, _ in ring.tolist())
        polygons.setdefault(polygon, []).append(f"({text})")
    text = ",".join(f"({','.join(parts)})" for parts in polygons.values())
    shape = ctypes.c_void_p(geos.GEOSGeomFromWKT(f"MULTIPOLYGON({text})".encode()))
    start = time.perf_counter()
    buffer = ctypes.c_void_p(geos.GEOSBuffer(shape, ctypes.c_double(distance), 16))
    seconds, area = time.perf_counter() - start, ctypes.c_double()
    geos.GEOSArea(buffer, ctypes.byref(area))
    return seconds, area.value


def offsets() -> None:
    print("| Workload | Distance | Contours | Filled | GEOS | Areas differ by |")
    print("|---|---|---|---|---|---|")
    for name, distances in OFFSETS.items():
        if name == "land" and not LAND.exists():
            print(f"| land | skipped, as there is no {LAND} | | | | |")
            continue
        source = (simple.PolygonReader(FileName=str(LAND)) if name == "land"
                  else filter_for(name, 50_000))
        shape = simple.PolygonBoolean(Input=source, OutputAs="Contours")
        shape.UpdatePipeline()
        for distance in distances:
            offset = simple.PolygonOffset(Input=shape, Distance=distance)
            contours, filled = (min(seconds_of(offset, form) for _ in range(5))
                                for form in ("Contours", "Filled"))
            area = simple.IntegrateVariables(Input=offset).CellData["Area"].GetRange()[0]
            theirs, their_area = geos_buffer(shape, distance)
            print(f"| {name} | {distance} | {contours:.3f} s | {filled:.3f} s | {theirs:.2f} s, "
                  f"{theirs / contours:.1f}x | {abs(area / their_area - 1):.0e} |", flush=True)


def grow() -> None:
    print("| Workload | Size | Contours, at 10 times the size | Filled |\n|---|---|---|---|")
    for name, size in GROWTHS.items():
        pair = filter_for(name, size), filter_for(name, 10 * size)
        cells = " | ".join(growth_of(*pair, form) for form in ("Contours", "Filled"))
        print(f"| {name} | {size} | {cells} |", flush=True)


if __name__ == "__main__":
    for part in sys.argv[1:] or ["race", "offsets", "grow"]:
        {"race": race, "offsets": offsets, "grow": grow}[part]()
