#pragma once

#include "Core/Progress.h"

#include <TopoDS_Shape.hxx>

#include <map>

namespace kerf
{

/// A STEP file as Open CASCADE's shapes, in millimetres.
struct StepShapes
{
  TopoDS_Shape root;
  double fileUnit = 1.0; ///< In millimetres.

  /// Of the faces and solids, and of the parts, that have one. Placed copies of a shape share it.
  std::map<const TopoDS_TShape*, std::string> names;
  std::map<const TopoDS_TShape*, std::string> partNames;
};

/// Throws InputError if the file breaks the format's rules, and warns of what gives no shape.
StepShapes transferStep(const std::string& text, const std::string& name, Progress& progress);

} // namespace kerf
