"""An installation, moved away from its prefix, serves ParaView, Python and C++."""
import math
import os
import pathlib
import shutil
import subprocess
import tempfile
import unittest

from support import ROOT, main

BY_PROXIES = """
from paraview.simple import *
mesher = CutCellMesher(Input=[FunctionalScene(Text="material ball = sphere(0,0,0, 1)")])
mesh = servermanager.Fetch(mesher)
"""
BY_CLASSES = """
import kerf
scene, mesher = kerf.vtkFunctionalScene(), kerf.vtkCutCellMesher()
scene.SetText("material ball = sphere(0,0,0, 1)")
mesher.SetInputConnection(scene.GetOutputPort())
mesher.Update()
mesh = mesher.GetOutput()
"""
PRINT_VOLUME = 'print(sum(memoryview(mesh.GetCellData().GetArray("Volume"))))'


def run(*command, **variables):
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("PV_PLUGIN_PATH", "PYTHONPATH", "LD_LIBRARY_PATH")}
    done = subprocess.run(command, env={**environment, **variables}, text=True,
                          capture_output=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


class Installation(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = pathlib.Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        run("cmake", "--install", os.environ["KERF_BUILD_DIR"], "--prefix", cls.folder / "first")
        cls.prefix = (cls.folder / "first").rename(cls.folder / "moved here")

    def assert_ball(self, output):
        self.assertAlmostEqual(float(output.split()[-1]), 4 / 3 * math.pi, delta=0.01)

    def test_paraview_in_the_same_prefix_loads_it_with_no_variable_set(self):
        pvpython = shutil.copy(shutil.which("pvpython"), self.prefix / "bin")
        self.assert_ball(run(pvpython, "-c", BY_PROXIES + PRINT_VOLUME))

    def test_python_imports_the_classes(self):
        self.assert_ball(run("/usr/bin/python3", "-c", BY_CLASSES + PRINT_VOLUME,
                             PYTHONPATH=self.prefix / "lib/python3/dist-packages"))

    def test_an_outside_project_builds_against_it(self):
        build = self.folder / "outside"
        run("cmake", "-S", ROOT / "Examples/cpp", "-B", build, "-G", "Ninja",
            f"-DCMAKE_PREFIX_PATH={self.prefix}", "-DPython3_EXECUTABLE=/usr/bin/python3")
        run("cmake", "--build", build)
        self.assert_ball(run(build / "MeshSphere"))


main()
