"""The steady case of the wingMotion tutorial: a plane mesh around a section of a wing.
The arguments are the level at the wing and the number of steps."""
from paraview import simple

from _tutorial import argument, box, set_up, solve, surface, table

TUTORIAL = "incompressible/pimpleFoam/RAS/wingMotion"

mesh = simple.CutCellMesher(
    Input=[surface(f"{TUTORIAL}/wingMotion_snappyHexMesh/constant/triSurface/"
                   "wing_5degrees.obj.gz")],
    Region="Outside", Bounds=(-1.2, 5, -2.2, 2.2, -0.025, 0.025), EmptyAxis="Z",
    BaseCellSize=0.18, BoundaryLevel=argument(1, 5), CellsBetweenLevels=6,
    RefinementRegions=[box(-1, 5, -1, 1, -1, 1)], RefinementLevel=2,
    PatchRenames=table({"wing_5degrees": "wing", "xmin": "inlet", "xmax": "outlet",
                        "ym??": "topAndBottom", "zmin": "back", "zmax": "front"}))
solve(set_up(f"{TUTORIAL}/wingMotion2D_simpleFoam", mesh), "simpleFoam", "p", argument(2, 50))
