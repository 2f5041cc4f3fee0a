"""Runs and reads the SU2 cases of the examples."""
import pathlib
import shutil
from typing import Any

import numpy as np
from paraview import simple

import _programs


def solve(name: str, mesh: Any) -> np.ndarray:
    """Runs su2/NAME.cfg on the mesh in the new folder NAME, and returns a row for each step."""
    _programs.require("SU2_CFD", "su2")
    folder = _programs.new_folder(name)
    simple.SaveData(f"{name}/mesh.su2", mesh)
    shutil.copy(pathlib.Path(__file__).parent / f"su2/{name}.cfg", folder)
    _programs.run(folder, "SU2_CFD", f"{name}.cfg")
    return np.genfromtxt(folder / "history.csv", delimiter=",", names=True)


def read_flow(name: str) -> Any:
    return simple.LegacyVTKReader(FileNames=[f"{name}/flow.vtk"])
