#pragma once

#include "Domain/Domain.h"
#include "Scene/Scene.h"

namespace kerf
{

/// The materials of a scene. Each is also a patch: the surface of its solid.
class SceneDomain : public Domain
{
public:
  /// A scene with an unbounded material is an error, unless there is a box that it is meshed in.
  explicit SceneDomain(Scene scene, const std::optional<Box>& meshed = {});

  [[nodiscard]] std::unique_ptr<Probe> probe() const override;

private:
  Scene m_scene;
};

} // namespace kerf
