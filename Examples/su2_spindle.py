"""Solves Euler flow around a spindle at Mach 0.5 with SU2, on cut cells. Such a flow has no drag,
so what it finds is the error. An argument is the BoundaryLevel."""
import math
import sys

from paraview import simple

import _su2

RADIUS = 0.25
SCENE = f"material body = ellipsoid(0,0,0, 1,{RADIUS},{RADIUS})"

# The flow is symmetric, so a quarter of it will do.
mesh = simple.CutCellMesher(
    Input=[simple.FunctionalScene(Text=SCENE)], Region="Outside", Bounds=(-5, 5, 0, 4, 0, 4),
    BaseCellSize=1, BoundaryLevel=int(sys.argv[1]) if sys.argv[1:] else 4)
history = _su2.solve("spindle", mesh)

fall = history["rmsRho"].max() - history["rmsRho"][-1]
drag = history["CD"][-1] / (math.pi * RADIUS ** 2 / 4)
print(f"{mesh.GetDataInformation().GetNumberOfCells()} cells: the residual fell by {fall:.1f} "
      f"orders in {len(history)} steps. Drag coefficient {drag:.4f}, on the frontal area")
assert fall >= 6
