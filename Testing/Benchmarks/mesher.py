"""Times the whole CutCellMesher filter beside snappyHexMesh, and on other inputs."""
import pathlib
import statistics

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from _mesher import cells_of, cgal_file, cold_runs, loaded, seconds_of
from _snappy import run_snappy

# A sphere, a box and a cylinder, with each overlap a material of its own.
THREE_SOLIDS = """
s = sphere(0.35,0.1,0.1, 0.6)
b = rotate(box(-0.8,-0.5,-0.4, 0.2,0.5,0.4), 1,2,3, 20)
c = cylinder(-0.1,-0.2,-1, 0,-0.1,1, 0.35)
material sbc = intersection(s, b, c)
material sb = intersection(s, b)
material sc = intersection(s, c)
material bc = intersection(b, c)
material sphere_alone = s
material box_alone = b
material cylinder_alone = c
"""


def row(name: str, times: list[float], cells: int, peer: float = 0) -> None:
    median = statistics.median(times)
    ratios = (peer / median, peer / min(times), peer / times[0])
    ratio = "{:.0f} times as fast (best {:.0f}, first {:.0f})".format(*ratios) if peer else ""
    print(f"{name:34} {cells:9} cells {median:8.3f} s  {ratio}", flush=True)


def beside_snappy() -> None:
    bunny = loaded(simple.SurfaceReader(FileName=cgal_file("meshes/bunny00.off")))
    simple.SaveData("bunny.stl", bunny)
    bounds = bunny.GetDataInformation().GetBounds()
    inside = vtk_to_numpy(bunny.GetClientSideObject().GetOutput().GetPoints().GetData()).mean(0)
    peers = {}
    for level, ranks in ((2, 1), (4, 1), (4, 2)):
        peers[level, ranks], cells = run_snappy(pathlib.Path("bunny.stl"), bounds, inside, level,
                                                ranks)
        row(f"snappyHexMesh, level {level}, {ranks} ranks", [peers[level, ranks]], cells)
    row("Kerf, level 4, cold", *cold_runs([bunny], 9, BoundaryLevel=4, ExtraLevels=0), peers[4, 1])

    mesh = simple.CutCellMesher(Input=[bunny])
    seconds_of(mesh)
    times = []
    for angle in np.linspace(24, 26, 20):
        mesh.FeatureAngle = angle
        times.append(seconds_of(mesh))
    row("Kerf, default, a parameter changed", times, cells_of(mesh), peers[2, 1])


def other_inputs() -> None:
    scene = loaded(simple.FunctionalScene(Text=THREE_SOLIDS))
    row("three solids, seven materials", *cold_runs([scene], 3, BoundaryLevel=3,
                                                    BaseCellSize=0.078))
    image = loaded(simple.Wavelet(WholeExtent=(-64, 63) * 3))
    row("image, 128^3, three thresholds",
        *cold_runs([image], 3, Thresholds=[100, 160, 220], ExtraLevels=0))
    layers = []
    for k in range(7):
        plane = simple.Plane(Origin=(0, 0, -k), Point1=(16, 0, -k), Point2=(0, 16, -k),
                             XResolution=100, YResolution=100)
        fold = f"coords + kHat * (0.6 * sin(coordsX / 2 + {k / 3}) * cos(coordsY / 3))"
        layers.append(loaded(simple.Calculator(Input=plane, Function=fold, CoordinateResults=1)))
    row("six folded layers", *cold_runs(layers, 3, SurfaceRole="Horizons", BoundaryLevel=3))


beside_snappy()
other_inputs()
