"""The turbineSiting tutorial: the air above a terrain, in map coordinates, with two wind turbines.
The arguments are the level at the terrain and the number of steps."""
from paraview import simple

from _tutorial import argument, box, run, set_up, solve, surface, table

TUTORIAL = "incompressible/simpleFoam/turbineSiting"

mesh = simple.CutCellMesher(
    Input=[surface(f"{TUTORIAL}/constant/triSurface/terrain.stl.gz")], SurfaceRole="Walls",
    Bounds=(581321, 582290, 4785370, 4786240, 930, 1500), KeepPoints=(581770, 4785800, 1050),
    BaseCellSize=30, BoundaryLevel=argument(1, 2), ExtraLevels=0, RefinementLevel=6,
    RefinementRegions=[box(581845, 581855, 4785805, 4785815, 1061, 1071),
                       box(581740, 581771, 4785658, 4785671, 1065, 1079)],
    PatchRenames=table({"terrain": "terrain", "xmin": "inlet", "xmax": "outlet", "ym??": "sides",
                        "zmin": "ground", "zmax": "top"}),
    PatchTypes=table({"ground": "wall"}))
case = set_up(TUTORIAL, mesh)
run(case, "topoSet")  # The turbines' discs.
solve(case, "simpleFoam", "p", argument(2, 50))
