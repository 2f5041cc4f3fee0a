"""Boundary layers on real parts: checkMesh's verdict, the coverage, the heights and the time.

KERF_ONLY is a regular expression that picks cases by name.
"""
import os
import pathlib
import re
import shutil
from typing import Any, Iterator

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkLogger

from _mesher import (SHARED, Case, bike_settings, cgal_file, clean_parts, packaged, surface,
                     time_ratio, turned)
from _snappy import verdict_on

MODELS = """anchor_dense armadillo bear blade bull camel cheese couplingdown cow dino dragknob
    eight elephant elk femur hand homer knot1 pinion rotor""".split()


def cases() -> Iterator[Case]:
    for name, inputs, settings in clean_parts():
        yield name, inputs, settings | {"Layers": 5}
        inputs[0].UpdatePipeline()
        ends = np.array(inputs[0].GetDataInformation().GetBounds())
        cell = (ends[1::2] - ends[::2]).max() / 16 / 2**3
        yield f"set {name}", inputs, settings | {"Layers": 5, "FirstLayerHeight": 0.03 * cell}
    for model in MODELS:
        for name, inputs, settings in turned(model, surface(cgal_file(f"meshes/{model}.off"))):
            yield name, inputs, settings | {"Layers": 5, "BoundaryLevel": 3}
    if SHARED.is_dir():
        elements = [simple.AirfoilReader(FileName=str(SHARED / "data/grids" / name))
                    for name in ("NLR_7301.dat", "Flap_NLR_7301.dat")]
        yield "NLR 7301", elements, {
            "Region": "Outside", "EmptyAxis": "Z", "Bounds": (-5, 7, -5, 5, 0, 0.1),
            "BaseCellSize": 0.5, "BoundaryLevel": 7, "CellsBetweenLevels": 4, "Layers": 12,
            "FirstLayerHeight": 1e-4}
    bike = surface(packaged("openfoam-examples", "geometry/motorBike.obj.gz"))
    for level in 5, 6:
        yield f"motorBike {level}", [bike], bike_settings(level) | {"Layers": 3}


def measure(name: str, inputs: list[Any], settings: dict[str, Any]) -> None:
    mesh = simple.CutCellMesher(Input=inputs, **settings)
    case = pathlib.Path("layered")
    shutil.rmtree(case, ignore_errors=True)
    simple.SaveData(f"{case}/case.foam", mesh)
    passes, angle, _ = verdict_on(case)
    faces = simple.servermanager.Fetch(simple.CellSize(Input=simple.OutputPort(mesh, 1)))
    areas, layers, heights, beyond = (
        vtk_to_numpy(faces.GetCellData().GetArray(array))
        for array in ("Area", "Layers", "FirstLayerHeight", "NeighborMaterial"))
    shares = np.where(beyond >= 0, 100 * areas / areas[beyond >= 0].sum(), 0)
    cells = mesh.GetDataInformation().GetNumberOfCells()
    mesh.GetClientSideObject().GetOutputDataObject(0).Initialize()
    line = (f"{name:32} {'OK' if passes else 'FAILED':6} {cells:8} cells, {angle:4.1f} degrees, "
            f"coverage {shares[layers == settings['Layers']].sum():6.2f} %, "
            f"time {time_ratio(inputs, settings, {'Layers': 0}, cells):5.2f} x without")
    if wanted := settings.get("FirstLayerHeight"):
        line += f", {shares[abs(heights / wanted - 1) < 0.1].sum():.1f} % at the height"
    print(line, flush=True)


vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_ERROR)
for each in cases():
    if re.search(os.environ.get("KERF_ONLY", ""), each[0]):
        measure(*each)
