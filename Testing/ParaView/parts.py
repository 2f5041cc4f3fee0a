"""Real parts from Debian's packages, and the mesher's output on them."""
import functools
import pathlib
import subprocess

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from foam_tools import source_of


def packaged(package, name):
    files = subprocess.run(["dpkg", "-L", package], capture_output=True, text=True, check=True)
    return next(line for line in files.stdout.splitlines() if line.endswith(name))


@functools.cache
def cgal_models(*names):
    """The paths of models of libcgal-demo, unpacked into the current folder."""
    wanted = {f"data/meshes/{name}.off" for name in names}
    if not all(pathlib.Path(name).exists() for name in wanted):
        subprocess.run(
            ["tar", "-xzf",
             packaged("libcgal-demo", "/data.tar.gz"), "--occurrence", *wanted], check=True)
    return {name: f"data/meshes/{name}.off" for name in names}


def turned(path, seed=0):
    """A surface at a random rotation, or as it is for seed 0, and the volume in it."""
    reader = simple.SurfaceReader(FileName=str(path))
    reader.UpdatePipeline()
    surface = reader.GetClientSideObject().GetOutput().NewInstance()
    surface.DeepCopy(reader.GetClientSideObject().GetOutput())
    simple.Delete(reader)
    points = vtk_to_numpy(surface.GetPoints().GetData())
    if seed:
        rotation = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))[0]
        points[:] = points @ (rotation * np.linalg.det(rotation))
        surface.GetPoints().Modified()
    corners = (points - points[0])[vtk_to_numpy(surface.GetPolys().GetConnectivityArray()).reshape(
        -1, 3)]
    return source_of(surface), abs(np.linalg.det(corners).sum() / 6)
