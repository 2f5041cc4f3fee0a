#pragma once

#include "Core/Geometry.h"
#include "Core/PatchType.h"

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace kerf
{

/// An index into a domain's materials. 0 is the outside.
using Material = std::int32_t;

/// Points and segments between them, to be sampled in one batch.
/// Every point but the first is the end of an edge, which comes before the edges that start at it.
struct Stencil
{
  struct Edge
  {
    std::int32_t from;
    std::int32_t to;
    std::int32_t axis; ///< The one coordinate that changes, and it grows; or -1 if oblique.
  };
  std::vector<Vec3> points;
  std::vector<Edge> edges;
};

/// A place where the material changes along an edge of a stencil.
struct Crossing
{
  std::int32_t edge;
  Material after; ///< The material from here on.
  std::int32_t patch;
  double t;    ///< From 0 at the edge's start to 1 at its end.
  Vec3 normal; ///< Of unit length, pointing into `after`.
};

struct Samples
{
  std::vector<Material> materials; ///< One for each point.
  std::vector<Crossing> crossings; ///< Sorted by edge, and then by t.
};

/// Why the geometry in a box may need smaller cells. A plain crease or corner does not.
enum class Detail
{
  Plain,
  Intricate, ///< Tight curvature, or a junction of three materials.
  Thin,      ///< Both sides of a part or a gap, or a whole part.
};

/// One thread's view of a domain, narrowed to a stack of nested boxes. Queries are about the top
/// box. What a point or an edge gives depends on nothing else, not even on the boxes entered: that
/// is what lets threads and ranks agree.
class Probe
{
public:
  virtual ~Probe() = default;

  /// Pushes a box that lies in the top one, if there is one.
  /// Returns false only if one material fills it.
  virtual bool enter(const Box& box) = 0;
  virtual void leave() = 0;

  virtual Detail detail() = 0;

  /// Appends the patches that may pass through the box. Repeats do no harm.
  virtual void listPatches(std::vector<std::int32_t>& patches) = 0;

  /// Replaces `samples` with those of a stencil that lies in the box.
  /// The mesher keeps its stencils a hair off round coordinates, so ties need no special care.
  virtual void sample(const Stencil& stencil, Samples& samples) = 0;
};

/// The names and numbers by which users know the parts of a domain.
struct Legend
{
  struct MaterialEntry
  {
    std::string name;
    std::int32_t id;       ///< The value in the output, which for a label image is the label.
    bool hasVolume = true; ///< Not if its input held only sheets.
  };
  struct PatchEntry
  {
    std::string name;
    Material material;  ///< Whose surface it is.
    std::string file{}; ///< The stem of the name of the file that it came from, if that is known.
    PatchType type = PatchType::Wall; ///< Unless the user gives another.
  };
  std::vector<MaterialEntry> materials = {{"outside", 0}};
  std::vector<PatchEntry> patches;
};

struct Features;

/// Geometry as a function from a point to a material. It depends on the input alone, so it can be
/// kept between runs, and any number of threads may use it.
class Domain
{
public:
  virtual ~Domain() = default;

  [[nodiscard]] virtual std::unique_ptr<Probe> probe() const = 0;

  Legend legend;

  /// Its sheets and the borders of its patches. Null if it has neither.
  std::shared_ptr<const Features> features;

  /// Holds every material but the outside. Empty if there is none.
  Box bounds;

  /// Whether the data ends at `bounds`, as an image does, so that a mesh should fill just that box.
  bool endsAtBounds = false;

  /// Whether a jump in the normals means a crease. In an image it is noise.
  bool hasCreases = true;

  /// What was odd about the input, for every run to report.
  std::vector<std::string> warnings;
};

/// A part of space where the user wants small cells. Any number of threads may use it.
class Zone
{
public:
  virtual ~Zone() = default;
  [[nodiscard]] virtual bool touches(const Box& box) const = 0;
};

} // namespace kerf
