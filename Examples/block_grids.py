"""Five block-structured grids from the boundaries in Examples/grids, with a picture of each."""
import pathlib
from typing import Any

from paraview import simple

from _picture import save, show

FOLDER = pathlib.Path(__file__).resolve().parent / "grids"


def grid_within(name: str, **properties: Any) -> Any:
    boundary = simple.GridBoundaryReader(FileName=str(FOLDER / name))
    return simple.BlockGridGenerator(Input=boundary, **properties)


airfoil = simple.AirfoilReader(FileName=str(FOLDER / "naca4412.dat"))
domain = simple.AirfoilDomain(Input=airfoil, Topology="C", FarField=2, SurfaceCells=96,
                              NormalCells=28, FirstCellHeight=2e-3)
c_grid = simple.BlockGridGenerator(Input=domain)
simple.SaveData("airfoil.p3d", c_grid)
show(c_grid, "Block")
save("grid-airfoil.png", zoom=6)

show(grid_within("two_bodies.xyij"), "Block")
save("grid-two-bodies.png", zoom=1.6)

show(grid_within("mixed.xyij"), "Block")
save("grid-mixed.png", zoom=1.55)

show(grid_within("branches.xy", CellSize=0.13), "Block")
save("grid-branches.png", zoom=1.65)

show(grid_within("nozzle.xyij", Sweep="Revolve", RevolveAngle=270))
save("grid-nozzle.png", eye=(0.5, 1, -0.8), zoom=1.35)
