"""Six folded and faulted layers, eroded at the top and refined along a front."""
from typing import Any

from paraview import simple

import _picture

X, Y = "coordsX", "coordsY"
FOLD = f"60*sin({X}/260) + 25*cos({Y}/170)"


def horizon(height: str, throw: float) -> Any:
    """A grid with these heights, and the side beyond a fault `throw` lower."""
    grid = simple.Plane(Origin=(0, 0, 0), Point1=(1600, 0, 0), Point2=(0, 1000, 0),
                        XResolution=64, YResolution=20)
    dropped = f"{throw}*min(1, max(0, ({X} - 900)/50))"
    return simple.Calculator(Input=grid, CoordinateResults=1,
                             Function=f"coords + ({height} - {dropped})*kHat")


horizons = [horizon(f"-15 + 12*sin({X}/400 + {Y}/300)", 0)]
horizons += [horizon(f"{FOLD} - {depth}", 90) for depth in (40, 120, 210, 290, 390)]
horizons += [horizon("-600", 0)]
front = simple.FunctionalScene(Text="material front = shell(cylinder(0,0,-700, 0,0,100, 520), 8)")

mesh = simple.CutCellMesher(Input=horizons, SurfaceRole="Horizons", BaseCellSize=100,
                            CellAspect=(1, 1, 0.6), BoundaryLevel=1, ExtraLevels=0,
                            RefinementRegions=[front], RefinementLevel=3)
_picture.show(mesh, "Material")
_picture.save("materials_layers.png", eye=(-0.35, -1, 0.5), zoom=1.35)
