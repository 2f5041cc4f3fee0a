"""Pumps a well in the middle of a stack of layers with MODFLOW 6. Arguments are the files of its
horizons, in depths from the top down. Without any, it takes the Drogon field from ../shared."""
import pathlib
import sys

import numpy as np
from paraview import simple

import _modflow
import _programs
from _picture import cut_away, save, show

RATE = 500
DROGON = pathlib.Path(__file__).resolve().parents[2] / "shared/data/geology"

paths = sys.argv[1:] or sorted(map(str, DROGON.glob("drogon_0*.gri")))
if not paths:
    _programs.skip("no horizons are named, and the public data in ../shared is absent.")
# MODFLOW's z points up.
horizons = [simple.Calculator(Input=simple.HorizonReader(FileName=path), CoordinateResults=1,
                              Function="coords - 2*coordsZ*kHat") for path in paths]
mesh = simple.CutCellMesher(Input=horizons, SurfaceRole="Horizons", BaseCellSize=320,
                            CellAspect=(1, 1, 0.05), BoundaryLevel=1, ExtraLevels=0)

model = _modflow.Model("well", mesh)
cells = model.cells
model.conductivity = np.where(cells["material"] % 2, 5, 0.2)  # Sand and silt take turns.
sides = model.faces[np.isin(model.faces["patch"], ["sides", "xmin", "xmax", "ymin", "ymax"])]
model.hold_heads("sides", sides, np.zeros(len(sides)))
first = cells[cells["material"] == 1]
nearest = np.hypot(first["x"] - cells["x"].mean(), first["y"] - cells["y"].mean()).argmin()
model.pump("well", first["node"][[nearest]], np.array([RATE]))
budget = model.solve()

inflow = float(budget["GHB(SIDES)_IN"] - budget["GHB(SIDES)_OUT"])
print(f"{len(cells)} cells: the well draws the head down by {-model.heads().min():.2f}. "
      f"The budget closes to {100 * abs(inflow / RATE - 1):.1e} %")
assert abs(inflow / RATE - 1) < 1e-4

display = show(cut_away(model.result(), (0, -1, 0)), edges=False)
display.Scale = (1, 1, 5)
simple.ColorBy(display, ("CELLS", "Head"))
save("groundwater_well.png", eye=(0.1, -1, 0.7), zoom=1.4)
