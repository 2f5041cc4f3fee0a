"""The windAroundBuildings tutorial: a town that stands on the bottom of the box.
The arguments are the level at the buildings and the number of steps."""
from paraview import simple

from _tutorial import argument, box, set_up, solve, surface, table

TUTORIAL = "incompressible/simpleFoam/windAroundBuildings"

level = argument(1, 3)
mesh = simple.CutCellMesher(
    Input=[surface(f"{TUTORIAL}/constant/triSurface/buildings.obj.gz")],
    Bounds=(-20, 330, -50, 230, 0, 140), KeepPoints=(1, 1, 1),
    BaseCellSize=14, BoundaryLevel=level, ExtraLevels=0,
    RefinementRegions=[box(0, 250, 0, 180, 0, 90)], RefinementLevel=level - 1,
    PatchRenames=table({"buildings": "buildings", "xmin": "inlet", "xmax": "outlet",
                        "zmin": "ground", "ym??": "frontAndBack", "zmax": "frontAndBack"}),
    PatchTypes=table({"ground": "wall", "frontAndBack": "symmetry"}))
solve(set_up(TUTORIAL, mesh), "simpleFoam", "p", argument(2, 50))
