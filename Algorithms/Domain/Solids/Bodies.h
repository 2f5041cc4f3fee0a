#pragma once

#include "Domain/NearTriangles.h"

namespace kerf
{

/// Closed surfaces that may overlap. A body holds the points that it winds around, and the one with
/// the lowest number wins. A triangle's solid is its body, and several may be of one material.
struct Bodies
{
  Triangles triangles;
  /// The parts of the bodies that lie on the sides of the box to mesh, which no edge crosses.
  Triangles onBox;

  std::vector<Material> materials = {0}; ///< For each body. Number 0 is where no body is.
};

/// One ray gives the winding numbers at a stencil's first point, and the passages along its edges
/// give all the others.
class BodyProbe : public Probe
{
public:
  explicit BodyProbe(const Bodies& bodies);

  bool enter(const Box& box) override;
  void leave() override;
  Detail detail() override { return m_near.detail(); }
  void listPatches(std::vector<std::int32_t>& patches) override;
  void sample(const Stencil& stencil, Samples& samples) override;

protected:
  /// A body and a term of its winding number.
  using Windings = std::vector<std::pair<Material, int>>;

  /// Appends the terms at a point.
  virtual void windAround(const Vec3& point, Windings& windings) const;

  /// Whether the passages along edges from this point may be followed.
  [[nodiscard]] virtual bool isClosedAround(const Stencil& /*stencil*/) const { return true; }

  [[nodiscard]] const Box& topBox() const { return m_levels.back().box; }

private:
  struct Level
  {
    Box box;
    std::size_t bodyCount; ///< Of those whose surface is in the box.
    bool isCrossed;
  };

  void sumWindingsAt(const Vec3& point);
  bool showsAnyOf(std::span<const Material> bodies, const Box& box);
  void nameMaterials(const Stencil& stencil, Samples& samples) const;

  const Bodies& m_bodies;
  bool m_isSingle; ///< Whether there is just one body, of material 1.
  NearTriangles m_near;
  Overlay m_overlay;
  std::vector<Level> m_levels;
  std::vector<Material> m_nearBodies;
  Windings m_windings;
};

} // namespace kerf
