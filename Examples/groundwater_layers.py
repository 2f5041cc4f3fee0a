"""Solves steady flow along and across three dipping layers with MODFLOW 6, and compares the
discharges with the exact ones. Arguments are the dip in degrees, the BoundaryLevel, and the width
and the height of the largest cells."""
import math
import sys

import numpy as np
from paraview import simple

import _modflow

DEGREES, LEVEL, CELL_WIDTH, CELL_HEIGHT = map(float, sys.argv[1:] or "10 0 10 10".split())
DIP = math.radians(DEGREES)
LENGTH, WIDTH = 400, 40
TOPS = np.array([0, -21, -38, -63])  # At x = 0. The last is the base.
CONDUCTIVITIES = np.array([10, 0.5, 3])
THICKNESSES = -np.diff(TOPS) * math.cos(DIP)

horizons = [simple.Plane(Origin=(0, 0, z), Point1=(LENGTH, 0, z - LENGTH * math.tan(DIP)),
                         Point2=(0, WIDTH, z)) for z in TOPS]
mesh = simple.CutCellMesher(Input=horizons, SurfaceRole="Horizons", BaseCellSize=CELL_WIDTH,
                            CellAspect=(1, 1, CELL_HEIGHT / CELL_WIDTH), BoundaryLevel=int(LEVEL))


def head_along(rows: np.ndarray) -> np.ndarray:
    """It falls by 1 in 100 down the dip."""
    return -0.01 * (rows["x"] * math.cos(DIP) - rows["z"] * math.sin(DIP))


def head_across(rows: np.ndarray) -> np.ndarray:
    """It falls from 1 at the top to 0 at the base, in each layer by its share of the resistance."""
    depth = -rows["x"] * math.sin(DIP) - rows["z"] * math.cos(DIP)
    resistances = np.r_[0, np.cumsum(THICKNESSES / CONDUCTIVITIES)]
    return 1 - np.interp(depth, np.r_[0, np.cumsum(THICKNESSES)], resistances) / resistances[-1]


EXACT = {"along": (head_along, 0.01 * WIDTH * (CONDUCTIVITIES * THICKNESSES).sum()),
         "across": (head_across,
                    WIDTH * LENGTH / math.cos(DIP) / (THICKNESSES / CONDUCTIVITIES).sum())}
for name, (head_at, exact) in EXACT.items():
    model = _modflow.Model(name, mesh)
    model.conductivity = CONDUCTIVITIES[model.cells["material"] - 1]
    faces = model.faces[model.faces["neighbor"] == 0]
    is_end, is_horizon = abs(faces["nx"]) > 0.999, abs(faces["nz"]) > 0.001
    is_inflow = is_end & (faces["nx"] < 0) if name == "along" else is_horizon & (faces["nz"] > 0)
    is_held = is_end if name == "along" else is_end | is_horizon
    for package, held in ("inflow", faces[is_inflow]), ("rest", faces[is_held & ~is_inflow]):
        model.hold_heads(package, held, head_at(held))
    for ghost_nodes in False, True:
        budget = model.solve(ghost_nodes)
        error = float(budget["GHB(INFLOW)_IN"] - budget["GHB(INFLOW)_OUT"]) / exact - 1
        misses = abs(model.heads() - head_at(model.cells)) / np.ptp(head_at(faces))
        print(f"{len(model.cells)} cells, {name}, with{'' if ghost_nodes else 'out'} ghost nodes: "
              f"the discharge is {100 * error:+.2f} % from the exact {exact:.1f}, "
              f"and heads are within {100 * misses.max():.2f} % of their range")
        assert abs(error) < 0.03 or sys.argv[1:]  # Cells of your own choice may do worse.
