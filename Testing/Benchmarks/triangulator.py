"""Times FunctionalTriangulator beside sampling and contouring, and measures both meshes."""
import math
import sys
import time
from typing import Any

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkSMPTools
from vtkmodules.vtkCommonDataModel import vtkCylinder, vtkImplicitBoolean, vtkSphere
from vtkmodules.vtkFiltersCore import vtkFlyingEdges3D
from vtkmodules.vtkImagingHybrid import vtkSampleFunction

LEVELS = 9
DRILLED_BALL = "difference(sphere(0,0,0, 0.9), cylinder(0,-2,0, 0,2,0, 0.4))"
DRILLED_VOLUME = 4 / 3 * math.pi * (0.9 ** 2 - 0.4 ** 2) ** 1.5
SOLIDS = {"ball": ("sphere(0,0,0, 1)", 4 / 3 * math.pi),
          "drilled ball": (DRILLED_BALL, DRILLED_VOLUME),
          "torus": ("torus(0,0,0, 1,0.3)", 2 * math.pi ** 2 * 0.09),
          "box": ("box(-1,-0.7,-0.4, 1,0.7,0.4)", 2 * 1.4 * 0.8),
          "quartic": ("x^4 + y^4 + z^4 - 1", 8 * math.gamma(1.25) ** 3 / math.gamma(1.75))}
ROTATIONS = 10
COLUMNS = "Triangles | Least angle | None under 30° | Edge spread | Volume error |"


def bumpy_ball() -> tuple[str, float]:
    """A perturbed quadric. It is round about z, so its volume is a sum of discs."""
    z = np.linspace(-1, 2, 30001)
    squares = np.zeros_like(z)
    for bit in range(40):
        trial = squares + 0.5 ** bit
        inside = trial + z ** 2 - 1 < 4 * np.maximum(0, 0.5 - trial - (z - 1) ** 2) ** 3
        squares = np.where(inside, trial, squares)
    return ("perturb(x^2 + y^2 + z^2 - 1, x^2 + y^2 + (z - 1)^2 - 0.5, 4)",
            math.pi * squares.sum() * (z[1] - z[0]))


def figures_of(mesh: Any, volume: float) -> list[float]:
    ids = vtk_to_numpy(mesh.GetPolys().GetConnectivityArray()).reshape(-1, 3)
    corners = vtk_to_numpy(mesh.GetPoints().GetData()).astype(float)[ids]
    ahead, behind = np.roll(corners, -1, 1) - corners, np.roll(corners, 1, 1) - corners
    normals = np.cross(ahead[:, 0], behind[:, 0])
    doubled = np.linalg.norm(normals, axis=1, keepdims=True)
    least = np.degrees(np.arctan2(doubled, (ahead * behind).sum(2))).min(1)
    lengths = np.linalg.norm(ahead, axis=2)
    return [len(ids), least.min(), (least >= 30).mean(), lengths.std() / lengths.mean(),
            abs(abs((normals * corners[:, 0]).sum()) / 6 / volume - 1)]


def row_of(figures: list[float]) -> str:
    return "{:,.0f} | {:.1f}° | {:.2%} | {:.3f} | {:.1e} |".format(*figures)


def seconds_of(first: Any, last: Any, repeats: int) -> float:
    times = []
    for _ in range(repeats):
        first.Modified()
        start = time.perf_counter()
        last.Update()
        times.append(time.perf_counter() - start)
    return min(times)


def sample_and_contour() -> tuple[Any, Any]:
    ball, bore, solid = vtkSphere(), vtkCylinder(), vtkImplicitBoolean()
    ball.SetRadius(0.9)
    bore.SetRadius(0.4)
    solid.SetOperationTypeToDifference()
    solid.AddFunction(ball)
    solid.AddFunction(bore)
    sample, contour = vtkSampleFunction(), vtkFlyingEdges3D()
    sample.SetImplicitFunction(solid)
    sample.SetModelBounds(-1, 1, -1, 1, -1, 1)
    sample.SetSampleDimensions([2 ** LEVELS] * 3)
    sample.ComputeNormalsOff()
    contour.SetInputConnection(sample.GetOutputPort())
    contour.SetValue(0, 0)
    return sample, contour


def race() -> None:
    print(f"| Method | Time | Times as fast | {COLUMNS}\n" + "|---" * 8 + "|")
    sample, contour = sample_and_contour()
    theirs = seconds_of(sample, contour, 2)
    print(f"| Sample and contour ({vtkSMPTools().GetBackend()}) | {theirs:.2f} s | 1 |",
          row_of(figures_of(contour.GetOutput(), DRILLED_VOLUME)), flush=True)
    scene = simple.FunctionalScene(Text=f"bounds -1 -1 -1 1 1 1\nmaterial a = {DRILLED_BALL}")
    for stage in ("Filled", "Final"):
        surface = simple.FunctionalTriangulator(Input=scene, QuadtreeLevels=LEVELS, Stage=stage)
        algorithm = surface.GetClientSideObject()
        ours = seconds_of(algorithm, algorithm, 3)
        print(f"| `{stage}` | {ours:.2f} s | {theirs / ours:.1f} |",
              row_of(figures_of(algorithm.GetOutput(), DRILLED_VOLUME)), flush=True)


def quality() -> None:
    print(f"| Worst of {ROTATIONS} rotations | {COLUMNS} Deviation |\n" + "|---" * 7 + "|")
    scene = simple.FunctionalScene()
    surface = simple.FunctionalTriangulator(Input=scene, QuadtreeLevels=7)
    random = np.random.default_rng(1)
    for name, (solid, volume) in (SOLIDS | {"perturbed quadric": bumpy_ball()}).items():
        runs = []
        for turn in range(ROTATIONS):
            x, y, z = random.normal(size=3)
            scene.Text = f"material a = rotate({solid}, {x},{y},{z}, {turn * 180 / ROTATIONS})"
            surface.UpdatePipeline()
            runs.append(figures_of(surface.GetClientSideObject().GetOutput(), volume)
                        + [surface.PointData["Deviation"].GetRange()[1]])
        low, high = np.min(runs, 0), np.max(runs, 0)
        print(f"| {name} |", row_of([*low[:3], *high[3:5]]), f"{high[5]:.0e} |", flush=True)


if __name__ == "__main__":
    for part in sys.argv[1:] or ["race", "quality"]:
        {"race": race, "quality": quality}[part]()
