#pragma once

#include "Core/PolyhedralMesh.h"
#include "CutCell/Patches.h"

#include <cstdint>
#include <string>
#include <vector>

namespace kerf
{

/// Why a cell does not follow the geometry: the values of the array `Simplified`.
enum class Simplified : std::uint8_t
{
  No,
  Unresolved, ///< A part or a gap in its leaf is thinner than the cells.
  Reshaped,   ///< A crease was bevelled, or a point has left its surface.
  Reassigned, ///< A piece in it or beside it went to another material.
  WholeLeaf,  ///< Its leaf was left uncut, as a stair step.
};

/// A place where the mesh connects or separates what the geometry may not.
struct Passage
{
  enum Kind
  {
    Sealed,
    Opened,
    Dropped, ///< A speck of mesh that was cut off from the rest.
  };
  Vec3 at;
  Kind kind;

  /// Where a thin layer of a material is lost: a gap if that is meshed, and else a wall.
  static Passage atLostLayer(const Vec3& at, bool isMeshed)
  {
    return {at, isMeshed ? Sealed : Opened};
  }
};

/// The boundary of a mesh and its interfaces. A face points out of `material`.
struct SurfaceFaces
{
  Buffer<Vec3> points;
  Buffer<Id> offsets;
  Buffer<Id> corners;
  Buffer<std::int32_t> material;
  Buffer<std::int32_t> neighbourMaterial; ///< -1 beyond the box.
  Buffer<std::int32_t> patch;
  Buffer<std::int32_t> layers; ///< On the side of `material`.
  Buffer<double> firstLayerHeight;
  Buffer<std::int32_t> sourcePatch; ///< In the domain's legend, or beyond its end if it has none.
};

/// All of a mesh that the names and the types of its patches decide.
struct MeshLabels
{
  std::vector<Legend::MaterialEntry> materials;
  std::vector<Patch> patches;
  std::vector<std::int32_t> patchOfSource; ///< As PatchTable numbers the sources.
  std::vector<std::string> summary;        ///< Of the whole mesh, in lines of text.
};

/// The source of the patch of each face that a mesh lists.
struct FaceSources
{
  Buffer<std::int32_t> boundary;
  Buffer<std::int32_t> interfaces;
  Buffer<std::int32_t> surface;
};

/// What the mesher must know of a run to give its mesh other labels.
struct MeshRecord;

/// One rank's part of a mesh. Materials are given by their ids in the domain's legend.
struct CutCellMesh : MeshLabels
{
  PolyhedralMesh cells;
  bool isDecomposed = false; ///< Whether its polyhedra are tetrahedra and pyramids, in VTK's order.
  Buffer<std::int32_t> material;
  Buffer<std::int32_t> level;
  Buffer<std::uint8_t> layer;
  Buffer<std::uint8_t> isCut;
  Buffer<std::uint8_t> simplified;
  Buffer<double> volume;
  Buffer<double> volumeFraction;

  /// For each face on the boundary of the whole mesh: its cell, its place in that, and its patch.
  Buffer<Id> boundaryFaces;
  /// The same from each side of an inner face on an interface or a sheet, and then 0 if the face
  /// points out of that cell as the surface does, or else 1.
  Buffer<Id> interfaceFaces;
  SurfaceFaces surface;
  FaceSources sources;
  std::shared_ptr<const MeshRecord> record;

  /// For each face of each cell in turn, the cell beyond it or -1. Only a whole mesh of
  /// conditioned polyhedra has them.
  Buffer<std::int32_t> neighbours;

  bool isDistributed = false; ///< Whether there are several ranks, and so the arrays below.
  Buffer<Id> globalPointIds;
  Buffer<Id> globalCellIds;
  Buffer<std::uint8_t> isGhostPoint; ///< Whether another rank owns it.
  Buffer<std::uint8_t> isGhostCell;
};

} // namespace kerf
