"""The motorBike tutorial: a dirty surface with 67 patches and many sheets, in a wind tunnel.
The arguments are the level at the bike and the number of steps."""
from paraview import simple

from _tutorial import argument, box, set_up, solve, surface, table

mesh = simple.CutCellMesher(
    Input=[surface("resources/geometry/motorBike.obj.gz")],
    Bounds=(-5, 15, -4, 4, 0, 8), KeepPoints=(3.0001, 3.0001, 0.43),
    BaseCellSize=1, BoundaryLevel=argument(1, 5),
    RefinementRegions=[box(-1, 8, -0.7, 0.7, 0, 2.5)], RefinementLevel=3,
    PatchRenames=table({"xmin": "inlet", "xmax": "outlet", "ym??": "frontAndBack",
                        "zmin": "lowerWall", "zmax": "upperWall"}),
    PatchTypes=table({"lowerWall": "wall"}),
    PatchGroups=table({"motorBike": "motorBikeGroup"}))
case = set_up("incompressible/simpleFoam/motorBike", mesh)
solve(case, "simpleFoam", "p", argument(2, 50))
