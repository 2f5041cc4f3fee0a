#include "pqBoundsWidget.h"

#include <pqCoreUtilities.h>
#include <pqDoubleLineEdit.h>
#include <vtkCommand.h>
#include <vtkPVDataInformation.h>
#include <vtkSMNewWidgetRepresentationProxy.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyGroup.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <QCheckBox>
#include <QGridLayout>
#include <QLabel>
#include <QPushButton>
#include <QScopedValueRollback>

namespace
{

vtkBoundingBox inputBounds(vtkSMProxy* filter)
{
  vtkBoundingBox box;
  const vtkSMPropertyHelper inputs(filter, "Input");
  for (unsigned k = 0; k < inputs.GetNumberOfElements(); ++k)
  {
    if (auto* source = vtkSMSourceProxy::SafeDownCast(inputs.GetAsProxy(k)))
    {
      box.AddBounds(source->GetDataInformation(inputs.GetOutputPort(k))->GetBounds());
    }
  }
  return box;
}

} // namespace

pqBoundsWidget::pqBoundsWidget(vtkSMProxy* proxy, vtkSMPropertyGroup* group, QWidget* parent)
  : pqInteractivePropertyWidget("representations", "BoxWidgetRepresentation", proxy, group, parent)
  , Bounds(group->GetProperty("Box"))
{
  auto* grid = new QGridLayout(this);
  grid->setContentsMargins(0, 0, 0, 0);
  grid->setSpacing(2);
  this->setToolTip(pqPropertyWidget::getTooltip(this->Bounds));
  for (int axis = 0; axis < 3; ++axis)
  {
    grid->addWidget(new QLabel(QString("%1 Range").arg("XYZ"[axis]), this), axis, 0);
    for (int end = 0; end < 2; ++end)
    {
      auto* number = new pqDoubleLineEdit(this);
      number->setObjectName(QString("Bound%1").arg(2 * axis + end));
      grid->addWidget(number, axis, 1 + end);
      this->addPropertyLink(number, "text2", SIGNAL(textChangedAndEditingFinished()), this->Bounds,
                            2 * axis + end);
    }
  }

  auto* show = new QCheckBox("Show Box", this);
  auto* fit = new QPushButton("Fit Input", this);
  auto* automatic = new QPushButton("Automatic", this);
  show->setObjectName("ShowBox");
  fit->setObjectName("FitInput");
  automatic->setObjectName("Automatic");
  grid->addWidget(show, 3, 0);
  grid->addWidget(fit, 3, 1);
  grid->addWidget(automatic, 3, 2);

  const auto fitInput = [this]
  {
    std::array<double, 6> bounds = {};
    if (const vtkBoundingBox input = inputBounds(this->proxy()); input.IsValid())
    {
      input.GetBounds(bounds.data());
    }
    this->propose(bounds);
  };
  connect(fit, &QPushButton::clicked, this, fitInput);
  connect(automatic, &QPushButton::clicked, this, [this] { this->propose({}); });
  connect(show, &QCheckBox::toggled, this, &pqBoundsWidget::setWidgetVisible);
  connect(this, &pqBoundsWidget::widgetVisibilityToggled, show, &QCheckBox::setChecked);
  connect(this, &pqBoundsWidget::interaction, this, &pqBoundsWidget::followBox);
  pqCoreUtilities::connect(this->Bounds, vtkCommand::UncheckedPropertyModifiedEvent, this,
                           SLOT(placeWidget()));

  vtkSMPropertyHelper(this->widgetProxy(), "RotationEnabled").Set(0);
  vtkSMPropertyHelper(this->widgetProxy(), "UseReferenceBounds").Set(0);
  const std::array<double, 6> unitCube = {0, 1, 0, 1, 0, 1};
  vtkSMPropertyHelper(this->widgetProxy(), "PlaceFactor").Set(1.0);
  this->widgetProxy()->UpdateVTKObjects();
  vtkSMPropertyHelper(this->widgetProxy(), "PlaceWidget").Set(unitCube.data(), 6);
  this->widgetProxy()->UpdateVTKObjects();
  this->setWidgetVisible(false);
}

// The widget is the unit cube, scaled and then moved.
void pqBoundsWidget::placeWidget()
{
  if (this->IsFollowing)
  {
    return;
  }
  std::array<double, 6> bounds = {};
  vtkSMUncheckedPropertyHelper(this->Bounds).Get(bounds.data(), 6);
  const vtkBoundingBox box =
    bounds == std::array<double, 6>{} ? inputBounds(this->proxy()) : vtkBoundingBox(bounds.data());
  if (!box.IsValid())
  {
    return;
  }
  std::array<double, 3> lengths = {};
  box.GetLengths(lengths.data());
  vtkSMPropertyHelper(this->widgetProxy(), "Position").Set(box.GetMinPoint(), 3);
  vtkSMPropertyHelper(this->widgetProxy(), "Scale").Set(lengths.data(), 3);
  this->widgetProxy()->UpdateVTKObjects();
  if (this->isWidgetVisible())
  {
    this->render();
  }
}

void pqBoundsWidget::followBox()
{
  const QScopedValueRollback following(this->IsFollowing, true);
  vtkSMProxy* box = this->widgetProxy();
  box->UpdatePropertyInformation();
  box->GetProperty("Position")->Copy(box->GetProperty("PositionInfo"));
  box->GetProperty("Scale")->Copy(box->GetProperty("ScaleInfo"));
  const vtkSMPropertyHelper position(box, "Position");
  const vtkSMPropertyHelper scale(box, "Scale");
  std::array<double, 6> bounds = {};
  for (unsigned axis = 0; axis < 3; ++axis)
  {
    bounds[2 * axis] = position.GetAsDouble(axis);
    bounds[2 * axis + 1] = position.GetAsDouble(axis) + scale.GetAsDouble(axis);
  }
  this->propose(bounds);
}

void pqBoundsWidget::propose(const std::array<double, 6>& bounds)
{
  vtkSMUncheckedPropertyHelper(this->Bounds).Set(bounds.data(), 6);
  Q_EMIT this->changeAvailable();
  Q_EMIT this->changeFinished();
}
