#pragma once

#include "Core/PatchType.h"
#include "Quality/FaceLinks.h"

#include <string>
#include <vector>

// The one description of a mesh that every solver's format is written from.
namespace kerf
{

struct MeshPatch
{
  std::string name;
  PatchType type = PatchType::Wall;
  std::string group = {}; ///< Empty for none.
  Id partner = -1;        ///< The other patch of a coupled pair.

  // In one rank's part of a mesh:
  int rankBeyond = -1; ///< For the faces toward another rank.
  bool isBoundaryInWhole = false;
  bool isInnerInWhole = false;
};

/// Whether a format without groups calls the patch by its group. A coupled pair must stay two.
inline bool isNamedByGroup(const MeshPatch& patch)
{
  return !patch.group.empty() && patch.partner < 0;
}

struct NamedFace
{
  Id cell;
  Id face;             ///< In the order of PolyhedralMesh::forEachFace.
  Id patch;            ///< An index into the patches.
  bool isBack = false; ///< On an interface: whether the face points against the surface.

  auto operator<=>(const NamedFace&) const = default;
};

inline std::pair<Id, Id> placeOf(const NamedFace& face)
{
  return {face.cell, face.face};
}

/// The cells of each material. It is empty for a mesh without materials.
struct MeshZones
{
  std::vector<double> numbers; ///< The values of `Material` that occur, in rising order.
  std::vector<std::string> names;
  std::vector<std::int32_t> ofCell; ///< An index into the two above.
};

/// What a grid's arrays say of its faces and cells. Any part may be absent.
struct MeshNames
{
  std::vector<MeshPatch> patches;
  std::vector<NamedFace> boundaryFaces;
  std::vector<NamedFace> interfaceFaces = {}; ///< Each is listed from both of its cells.
  MeshZones zones = {};

  /// Whether each listed face is known to be the face that was named. If not, a filter may have
  /// changed the cells, and the names are used only if they cover exactly the mesh's boundary.
  bool isVerified = false;
};

/// Closed cells whose faces point outward. Each point is used, and each boundary face in a patch.
struct NamedMesh
{
  PolyhedralMesh cells; ///< The two sides of a baffle share no points but those of its rim.
  FaceLinks links;
  std::vector<MeshPatch> patches;    ///< Some may have no face. A coupled one has its partner.
  std::vector<NamedFace> boundary;   ///< Sorted by patch, cell and face.
  std::vector<NamedFace> interfaces; ///< Inner faces, seen from both cells, sorted alike.
  MeshZones zones;
  Buffer<Id> sourcePoints; ///< For each point, its number in the mesh that was given.
  bool isPlane = false;    ///< Whether the cells are prisms that stand for a mesh of polygons.

  /// The boundary faces that were not named as such, and so may have a cell beyond on another rank.
  std::vector<NamedFace> exposed = {};
  int rank = 0;
  int rankCount = 0; ///< 0 for a whole mesh.

  /// Whether a patch has boundary faces, here or on another rank.
  [[nodiscard]] bool isBoundary(Id patch) const
  {
    return patches[patch].isBoundaryInWhole || !boundaryOf(patch).empty();
  }
  [[nodiscard]] std::span<const NamedFace> boundaryOf(Id patch) const;
  [[nodiscard]] std::span<const NamedFace> interfacesOf(Id patch) const;
};

/// Orients and links the cells, and puts each boundary face into a patch.
///
/// An interface face that has lost a cell joins its patch, and any other new boundary face joins
/// `exposedFaces`. A mesh without usable names has the one patch `defaultFaces`.
/// Throws InputError if cells are open or overlap, or if coupled patches do not name each other.
NamedMesh nameMesh(PolyhedralMesh cells, MeshNames names, Progress& progress);

/// Its two steps. The second checks the pairs, and makes a plain patch of one whose partner has no
/// face left.
NamedMesh nameFaces(PolyhedralMesh cells, MeshNames names, Progress& progress);
void settlePartners(NamedMesh& mesh, Progress& progress);

/// Keeps the order of the faces of each patch.
void sortByPatch(std::vector<NamedFace>& faces);

/// As `nameMesh`, for sound cells that use every point, whose links are known, and whose outer
/// faces the names list once each. It changes neither the cells nor the links.
NamedMesh nameLinkedMesh(PolyhedralMesh cells, FaceLinks links, MeshNames names,
                         Progress& progress);

/// As `nameMesh`, for prisms that stand for polygons. The last two faces of each are its caps,
/// which the names do not list. They become a patch of the type `empty`.
NamedMesh namePlaneMesh(PolyhedralMesh prisms, MeshNames names, Progress& progress);

/// A boundary in a format that has no groups: a patch, or all patches of one group.
struct NamedBoundary
{
  std::string name;
  PatchType type; ///< `Patch` where its patches differ.
  std::vector<Id> patches;
};

/// The boundaries that have faces. Each side of a coupled pair is one by itself.
std::vector<NamedBoundary> boundariesOf(const NamedMesh& mesh);

/// An inner face, as the cell behind it has it.
NamedFace twinOf(const NamedMesh& mesh, const NamedFace& named);

/// Replaces `points` with those of one face of a cell.
void pointsOfFace(const PolyhedralMesh& mesh, Id cell, Id face, std::vector<Id>& points);

} // namespace kerf
