"""Times the whole BlockGridGenerator filter beside Gmsh's transfinite mesher, on the swan."""
import pathlib
import resource
import sys
import time
from typing import Callable

import gmsh
import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

CELLS = 1000  # Along each side.
ROUNDS = 3


def seconds_of(prepare: Callable[[], object], run: Callable[[], object]) -> float:
    times = []
    for _ in range(ROUNDS):
        prepare()
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return min(times)


def folds_of(quads: np.ndarray) -> int:
    ahead, behind = (np.roll(quads, step, 1) - quads for step in (-1, 1))
    return int((np.cross(ahead, behind).min(1) <= 0).sum())


def describe_swan() -> list[int]:
    """Gives Gmsh the sides, counter-clockwise. The curved ones are quadratic Bezier curves."""
    geo = gmsh.model.geo
    a, b, c, d, east, north = (geo.addPoint(x, y, 0) for x, y in
                               [(0, 0), (1, 0), (1, 1), (0, 1), (2, 0.5), (0.5, -0.5)])
    sides = [geo.addLine(a, b), geo.addBezier([b, east, c]), geo.addBezier([c, north, d]),
             geo.addLine(d, a)]
    surface = geo.addPlaneSurface([geo.addCurveLoop(sides)])
    for side in sides:
        geo.mesh.setTransfiniteCurve(side, CELLS + 1)
    geo.mesh.setTransfiniteSurface(surface)
    geo.mesh.setRecombine(2, surface)
    geo.synchronize()
    return sides


def run_gmsh(boundary: pathlib.Path) -> tuple[float, int]:
    """Returns the time and the folds, and saves the boundary's nodes for Kerf."""
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.Smoothing", 0)
    mesh, sides = gmsh.model.mesh, describe_swan()
    seconds = seconds_of(mesh.clear, lambda: mesh.generate(2))
    tags, coordinates, _ = mesh.getNodes()
    nodes = np.zeros((int(tags.max()) + 1, 2))
    nodes[tags] = coordinates.reshape(-1, 3)[:, :2]
    quads = nodes[mesh.getElementsByType(3)[1]].reshape(-1, 4, 2)
    loop = np.concatenate([mesh.getElements(1, side)[2][0][::2] for side in sides])
    gmsh.finalize()
    steps = np.repeat([(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1)], [1] + 4 * [CELLS], 0)
    np.savetxt(boundary, np.c_[nodes[np.r_[loop, loop[:1]]], steps.cumsum(0)], "%.17g")
    return seconds, folds_of(quads)


def run_kerf(boundary: pathlib.Path, smoothing: str) -> tuple[float, int]:
    reader = simple.GridBoundaryReader(FileName=str(boundary))
    algorithm = simple.BlockGridGenerator(Input=reader, Smoothing=smoothing).GetClientSideObject()
    seconds = seconds_of(algorithm.Modified, algorithm.Update)
    grid = algorithm.GetOutputDataObject(1)
    if grid.GetNumberOfCells() != CELLS ** 2:
        sys.exit(f"Kerf made {grid.GetNumberOfCells()} cells")
    corners = vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(-1, 4)
    return seconds, folds_of(vtk_to_numpy(grid.GetPoints().GetData())[corners, :2])


def race() -> None:
    boundary = pathlib.Path("swan.xyij")
    peer, folds = run_gmsh(boundary)
    print(f"| Swan, {CELLS ** 2} cells | Time | Over Gmsh's | Folded cells |\n|---|---|---|---|")
    print(f"| Gmsh {gmsh.__version__}, transfinite | {peer:.2f} s | 1 | {folds} |", flush=True)
    for smoothing in "None", "Optimal":
        seconds, folds = run_kerf(boundary, smoothing)
        print(f"| Kerf, {smoothing} | {seconds:.2f} s | {seconds / peer:.2f} | {folds} |",
              flush=True)
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.1f} GB")


if __name__ == "__main__":
    race()
