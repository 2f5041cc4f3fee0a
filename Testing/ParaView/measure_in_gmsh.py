"""Prints as JSON what Gmsh reads in a file. A process of its own keeps its libraries apart."""
import json
import sys

import gmsh
import numpy as np

gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
gmsh.open(sys.argv[1])
mesh = gmsh.model.mesh
PYRAMID = 7


def sizes_in(dimension, entity):
    """The length, area or volume of each element."""
    sizes = [[]]
    for kind in mesh.getElementTypes(dimension, entity):
        places, weights = mesh.getIntegrationPoints(kind, "Gauss4")
        if kind == PYRAMID:  # Gmsh 4.8's weights add up to 16/9, but its unit pyramid holds 4/3.
            weights *= 4 / 3 / weights.sum()
        determinants = mesh.getJacobians(kind, places, entity)[1]
        sizes.append(np.reshape(determinants, (-1, len(weights))) @ weights)
    return np.concatenate(sizes)


top = gmsh.model.getDimension()
cells = sizes_in(top, -1)
groups = {top: {}, top - 1: {}}
for dimension, tag in gmsh.model.getPhysicalGroups():
    groups[dimension][gmsh.model.getPhysicalName(dimension, tag)] = sum(
        sizes_in(dimension, entity).sum()
        for entity in gmsh.model.getEntitiesForPhysicalGroup(dimension, tag))
print(json.dumps({"dimension": top, "volume": cells.sum(), "smallest": cells.min(),
                  "materials": groups[top], "boundaries": groups[top - 1]}))
