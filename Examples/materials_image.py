"""A label image of a fruit with a stone and pips, and its mesh."""
import numpy as np
from paraview import simple

import _picture

SIDE = 32
z, y, x = np.indices((SIDE, SIDE, SIDE)) * (2 / (SIDE - 1)) - 1
radius = np.sqrt(x**2 + y**2 + z**2) * (1 + 0.07 * np.sin(5 * np.arctan2(z, x)))
labels = np.zeros(x.shape, np.uint8)
labels[radius < 0.9] = 3
labels[radius < 0.74] = 6
labels[(x / 0.3)**2 + (y / 0.3)**2 + (z / 0.42)**2 < 1] = 4
labels[(np.abs(x) - 0.43)**2 + y**2 + (z - 0.5 * x)**2 < 0.2**2] = 1

with open("fruit.nrrd", "wb") as file:
    file.write(f"NRRD0004\ntype: uchar\ndimension: 3\nsizes: {SIDE} {SIDE} {SIDE}\n"
               "spacings: 1 1 1\nencoding: raw\n\n".encode() + labels.tobytes())

image = simple.LabelImageReader(FileName="fruit.nrrd")
mesh = simple.CutCellMesher(Input=[image], BaseCellSize=4, ExtraLevels=0)
_picture.show(_picture.cut_away(mesh, (0, -1, 0)), "Material")
_picture.save("materials_image.png", eye=(0.55, -1, 0.35), zoom=1.2)
