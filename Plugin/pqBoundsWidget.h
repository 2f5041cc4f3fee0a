#pragma once

#include <pqInteractivePropertyWidget.h>

#include <array>

/// Edits six bounds, the group's function "Box", as numbers or by dragging a box in the view.
/// All 0 means automatic, and then the box starts at the bounds of the input.
class pqBoundsWidget : public pqInteractivePropertyWidget
{
public:
  pqBoundsWidget(vtkSMProxy* proxy, vtkSMPropertyGroup* group, QWidget* parent = nullptr);

protected:
  void placeWidget() override;

private:
  void followBox();
  void propose(const std::array<double, 6>& bounds);

  vtkSMProperty* Bounds;
  bool IsFollowing = false;
};
