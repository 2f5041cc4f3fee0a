#pragma once

#include "CutCell/Conditioning/Edit.h"

// The local changes from which a repair chooses. Each is a part of an edit, and refuses that edit
// if it would break the mesh's topology. Whether the shapes are any good is for the judge to say.
namespace kerf::cutcell
{

/// The points that edges join to one whose faces are `star`.
Indices neighboursOf(const JudgedMesh& mesh, Index point, const Indices& star);

/// Identifies a point with another, to which an edge joins it. The stars are their faces.
/// Faces that collapse are removed, and so are cells that are left flat.
void collapseEdge(Edit& edit, Index from, const Indices& fromStar, Index into,
                  const Indices& intoStar);

/// Leads an edge through a point that shares a face with it. That face is pinched there.
void weldToEdge(Edit& edit, Index point, Index a, Index b, const Indices& facesOfEdge);

/// Where one face of a cell has all the points of another, the cell is a fin without thickness. If
/// this face is one of the two, the fin goes, and one face is left between what lay on either side
/// of it.
void cutOffFin(Edit& edit, Index face);

/// Whether the edit under way leaves a face of a boundary or an interface on the same points as
/// another face. The two would be taken for one.
bool makesWallsTouch(Edit& edit);

/// Divides a face along the diagonal between two of its points.
void splitFace(Edit& edit, Index face, Index a, Index b);

/// Makes one polygon of two faces of a cell toward the same side. Returns false, and does nothing,
/// unless they share one stretch of edges and no other point.
bool joinFaces(Edit& edit, FaceUse kept, FaceUse other);

/// Gives a cell to what lies across one of its faces: another cell, or a material without cells.
void absorbCell(Edit& edit, Index cell, FaceUse through);

/// Divides a cell along a loop of its points, of which each two in turn share a face.
void splitCell(Edit& edit, Index cell, std::span<const Index> loop);

} // namespace kerf::cutcell
