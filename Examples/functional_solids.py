"""Triangulates a free-form figure, two machined parts and a gyroid, and saves each as ASE."""
import pathlib

from paraview import simple

import _picture

SCENES = pathlib.Path(__file__).parent / "scenes"
EYES = {"duck": (0.8, -1, 0.45), "flange": (-0.6, -1, 0.9), "gyroid": (1, -0.7, 0.5),
        "pulley": (-1, -0.8, 0.9)}

for name, eye in EYES.items():
    scene = simple.SceneReader(FileName=str(SCENES / f"{name}.kerf"))
    surface = simple.FunctionalTriangulator(Input=scene, QuadtreeLevels=6)
    simple.SaveData(f"{name}.ase", surface)
    _picture.show(surface, "Material")
    _picture.save(f"{name}.png", eye, zoom=1.4)
