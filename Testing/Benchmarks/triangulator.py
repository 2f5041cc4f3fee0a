"""Times FunctionalTriangulator beside sampling and contouring, and measures both meshes.

KERF_PEER_PYTHON names the Python that runs the peer. Debian's ParaView is not optimised, so give it
that of ParaView 6.
"""
import json
import math
import os
import pathlib
import subprocess
import sys
from typing import Any

import numpy as np
from paraview import simple

from _contour import corners_of, seconds_of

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


def figures_of(corners: Any, volume: float) -> list[float]:
    ahead, behind = np.roll(corners, -1, 1) - corners, np.roll(corners, 1, 1) - corners
    normals = np.cross(ahead[:, 0], behind[:, 0])
    doubled = np.linalg.norm(normals, axis=1, keepdims=True)
    least = np.degrees(np.arctan2(doubled, (ahead * behind).sum(2))).min(1)
    lengths = np.linalg.norm(ahead, axis=2)
    return [len(corners), least.min(), (least >= 30).mean(), lengths.std() / lengths.mean(),
            abs(abs((normals * corners[:, 0]).sum()) / 6 / volume - 1)]


def row_of(figures: list[float]) -> str:
    return "{:,.0f} | {:.1f}° | {:.2%} | {:.3f} | {:.1e} |".format(*figures)


def race() -> None:
    peer = [os.environ.get("KERF_PEER_PYTHON", "pvpython"),
            str(pathlib.Path(__file__).with_name("_contour.py")), str(2 ** LEVELS), "peer.npy"]
    ours_alone = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "PV_"))}
    output = subprocess.run(peer, check=True, capture_output=True, env=ours_alone).stdout
    theirs = json.loads(output.splitlines()[-1])

    def print_row(name: str, seconds: list[float], corners: Any) -> None:
        print(f"| {name} |", *(f"{own:.2f} s | {other / own:.1f} |"
                               for own, other in zip(seconds, theirs["seconds"])),
              row_of(figures_of(corners, DRILLED_VOLUME)), flush=True)

    print(f"| Method | Time | Times as fast | Processor time | Times less | {COLUMNS}\n"
          + "|---" * 10 + "|")
    print_row(f"Sample and contour ({theirs['name']})", theirs["seconds"], np.load("peer.npy"))
    scene = simple.FunctionalScene(Text=f"bounds -1 -1 -1 1 1 1\nmaterial a = {DRILLED_BALL}")
    for stage in ("Filled", "Final"):
        surface = simple.FunctionalTriangulator(Input=scene, QuadtreeLevels=LEVELS, Stage=stage)
        algorithm = surface.GetClientSideObject()
        seconds = seconds_of(algorithm, algorithm, 4)
        print_row(f"`{stage}`", seconds, corners_of(algorithm.GetOutput()))


def hard_scenes() -> None:
    """The processor time for each triangle, and for the preview."""
    waves = "sin(20*x)*cos(20*y) + sin(20*y)*cos(20*z) + sin(20*z)*cos(20*x)"
    stairs = ",".join(f"translate(union(box(0,0,0, 0.34,2,0.18), box(0,0.05,1.05, 0.33,0.15,1.26),"
                      f"cylinder(0.15,0.1,0.1, 0.15,0.1,1.1, 0.03)), {0.3 * k},0,{0.18 * k})"
                      for k in range(100))
    scenes = {"drilled ball": DRILLED_BALL, "300 boxes and columns": f"union({stairs})",
              "lattice": f"intersection(sphere(0,0,0, 0.83), (abs({waves}) - 0.2) / 20)\n"
                         "bounds -1 -1 -1 1 1 1"}
    print("| Scene | Preview | Level | Triangles | For each triangle |\n" + "|---" * 5 + "|")
    for name, solid in scenes.items():
        scene = simple.FunctionalScene(Text=f"material a = {solid}")
        preview = seconds_of(scene.GetClientSideObject(), scene.GetClientSideObject(), 1)[1]
        for level in (6, 7):
            surface = simple.FunctionalTriangulator(Input=scene, QuadtreeLevels=level)
            algorithm = surface.GetClientSideObject()
            seconds = seconds_of(algorithm, algorithm, 2)[1]
            count = algorithm.GetOutput().GetNumberOfCells()
            print(f"| {name} | {preview:.2f} s | {level} | {count:,} |",
                  f"{seconds / count * 1e6:.1f} µs |", flush=True)


def seeded_scenes() -> None:
    subprocess.run(["BenchSurface"], check=True)


def deviation() -> None:
    """A plate with four small holes: an even mesh, and MaxDeviation set to what that reaches."""
    scene = simple.FunctionalScene(Text="material a = difference(box(-1,-1,0, 1,1,0.1),"
                                        "repeat(cylinder(0.5,0.5,-1, 0.5,0.5,1, 0.04), 1,1,0))")

    def count_and_deviation(**properties: float) -> tuple[int, float]:
        surface = simple.FunctionalTriangulator(Input=scene, **properties)
        surface.UpdatePipeline()
        corners = corners_of(surface.GetClientSideObject().GetOutput())
        middles = np.abs((corners + np.roll(corners, 1, 1))[..., :2] / 2) - 0.5
        return len(corners), 0.04 - np.linalg.norm(middles, axis=2).min()

    print("| Level | Triangles | Deviation | With `MaxDeviation` | Deviation |\n"
          + "|---" * 5 + "|")
    for level in (6, 7, 8):
        even, reached = count_and_deviation(QuadtreeLevels=level)
        graded, kept = count_and_deviation(MaxDeviation=reached)
        print(f"| {level} | {even:,} | {reached:.1e} | {graded:,} | {kept:.1e} |", flush=True)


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
            runs.append(figures_of(corners_of(surface.GetClientSideObject().GetOutput()), volume)
                        + [surface.PointData["Deviation"].GetRange()[1]])
        low, high = np.min(runs, 0), np.max(runs, 0)
        print(f"| {name} |", row_of([*low[:3], *high[3:5]]), f"{high[5]:.0e} |", flush=True)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (race, hard_scenes, seeded_scenes, deviation, quality)}
    for name in sys.argv[1:] or parts:
        parts[name]()
