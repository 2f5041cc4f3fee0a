#include "Readers/Step/StepTransfer.h"

#include "Core/Error.h"
#include "Text/Words.h"

#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <STEPControl_Reader.hxx>
#include <StepBasic_DocumentFile.hxx>
#include <StepBasic_Product.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepBasic_ProductDefinitionFormation.hxx>
#include <StepData_StepModel.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext.hxx>
#include <StepRepr_GlobalUnitAssignedContext.hxx>
#include <StepRepr_ItemDefinedTransformation.hxx>
#include <StepRepr_PropertyDefinition.hxx>
#include <StepRepr_Representation.hxx>
#include <StepRepr_RepresentationItem.hxx>
#include <StepShape_FaceSurface.hxx>
#include <StepShape_ManifoldSolidBrep.hxx>
#include <StepShape_ShapeDefinitionRepresentation.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <array>
#include <optional>
#include <sstream>

namespace kerf
{
namespace
{

template <typename T>
using Ref = opencascade::handle<T>;

/// Empty for what programs write in place of a name.
std::string givenName(const Ref<TCollection_HAsciiString>& text)
{
  const std::string name(trimmed(text.IsNull() ? "" : text->ToCString()));
  const bool isFiller = sameWord(name, "none") || sameWord(name, "solid") ||
                        sameWord(name, "compound") || name == "the product name" ||
                        name.starts_with("Open CASCADE STEP");
  return isFiller ? "" : name;
}

std::string nameOfPart(const StepBasic_ProductDefinition& part)
{
  if (part.Formation().IsNull() || part.Formation()->OfProduct().IsNull())
  {
    return {};
  }
  const Ref<StepBasic_Product> product = part.Formation()->OfProduct();
  const std::string name = givenName(product->Name());
  return name.empty() && (product->Name().IsNull() || product->Name()->IsEmpty())
           ? givenName(product->Id())
           : name;
}

/// In millimetres, if the entity is a context with a unit of length.
std::optional<double> lengthUnitIn(const Ref<Standard_Transient>& entity)
{
  using WithUncertainty = StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx;
  using Plain = StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext;
  Ref<StepRepr_GlobalUnitAssignedContext> context;
  if (const auto full = Ref<WithUncertainty>::DownCast(entity))
  {
    context = full->GlobalUnitAssignedContext();
  }
  else if (const auto plain = Ref<Plain>::DownCast(entity))
  {
    context = plain->GlobalUnitAssignedContext();
  }
  STEPConstruct_UnitContext units;
  if (!context.IsNull())
  {
    units.ComputeFactors(context);
  }
  return units.LengthDone() && units.LengthFactor() > 0 ? std::optional(units.LengthFactor())
                                                        : std::nullopt;
}

/// That of the first assembly or part at the top, or else the first in the file.
std::optional<double> fileUnitOf(STEPControl_Reader& reader)
{
  const Ref<StepData_StepModel> model = reader.StepModel();
  std::optional<double> first;
  for (int number = 1; number <= model->NbEntities(); ++number)
  {
    first = first ? first : lengthUnitIn(model->Value(number));
    const auto shape = Ref<StepShape_ShapeDefinitionRepresentation>::DownCast(model->Value(number));
    if (shape && shape->Definition().PropertyDefinition() && shape->UsedRepresentation() &&
        shape->Definition().PropertyDefinition()->Definition().Value() == reader.RootForTransfer(1))
    {
      if (const auto own = lengthUnitIn(shape->UsedRepresentation()->ContextOfItems()))
      {
        return own;
      }
    }
  }
  return first;
}

bool shapesTheModel(const Ref<Standard_Transient>& entity)
{
  constexpr std::array kinds = {"StepShape_TopologicalRepresentationItem",
                                "StepShape_SolidModel",
                                "StepShape_ShapeRepresentation",
                                "StepShape_ContextDependentShapeRepresentation",
                                "StepRepr_ItemDefinedTransformation",
                                "StepRepr_ShapeRepresentationRelationship",
                                "StepRepr_MappedItem",
                                "StepRepr_RepresentationMap"};
  return std::string_view(entity->DynamicType()->Name()).starts_with("StepGeom_") ||
         std::ranges::any_of(kinds, [&](const char* kind) { return entity->IsKind(kind); });
}

/// Faults in colours, dates, names and the like are common, and harmless. Those in shapes are not.
void rejectBrokenShapes(const Ref<StepData_StepModel>& model, const std::string& name)
{
  for (int number = 1; number <= model->NbEntities(); ++number)
  {
    // The transfer would take a placement of any other kind for none.
    const auto move = Ref<StepRepr_ItemDefinedTransformation>::DownCast(model->Value(number));
    const auto isPlacement = [](const Ref<StepRepr_RepresentationItem>& item)
    { return item && item->IsKind("StepGeom_Placement"); };
    if (move && !(isPlacement(move->TransformItem1()) && isPlacement(move->TransformItem2())))
    {
      throw InputError("{}: the entity #{} is damaged: it does not place its part.", name,
                       model->IdentLabel(move));
    }
    const Ref<Interface_Check>& check = model->Check(number, true);
    for (int fault = 1; !check.IsNull() && fault <= check->NbFails(); ++fault)
    {
      const std::string_view message = trimmed(check->CFail(fault));
      if (shapesTheModel(model->Value(number)) && message.find("(name)") == std::string::npos &&
          message.find("(description)") == std::string::npos)
      {
        throw InputError("{}: the entity #{} is damaged: {}.", name,
                         model->IdentLabel(model->Value(number)), message);
      }
    }
  }
}

/// The parser skips what it cannot read, and the transfer what it cannot build.
void warnOfFaults(const STEPControl_Reader& reader, const std::string& name, Progress& progress)
{
  const auto warn = [&](const Ref<Interface_Check>& check)
  {
    progress.warn(fmt::format("{}: a part may be missing or wrong. Open CASCADE says: {}", name,
                              trimmed(check->CFail(1))));
  };
  if (const Ref<Interface_Check>& syntax = reader.StepModel()->GlobalCheck(); syntax->HasFailed())
  {
    warn(syntax);
  }
  const Interface_CheckIterator faults =
    reader.WS()->TransferReader()->TransientProcess()->CheckList(true);
  for (faults.Start(); faults.More(); faults.Next())
  {
    if (faults.Value()->HasFailed())
    {
      return warn(faults.Value());
    }
  }
}

/// Repairs can split a face or a solid, and then each piece has the name.
void nameEach(const TopoDS_Shape& shape, TopAbs_ShapeEnum type, const std::string& name,
              StepShapes& shapes)
{
  for (TopExp_Explorer piece(shape, type); piece.More() && !name.empty(); piece.Next())
  {
    shapes.names[piece.Current().TShape().get()] = name;
  }
}

void findNamesAndLosses(const STEPControl_Reader& reader, const std::string& name,
                        StepShapes& shapes, Progress& progress)
{
  const Ref<StepData_StepModel> model = reader.StepModel();
  const Ref<Transfer_TransientProcess> process = reader.WS()->TransferReader()->TransientProcess();
  std::size_t lostFaces = 0;
  std::size_t otherFiles = 0;
  for (int number = 1; number <= model->NbEntities(); ++number)
  {
    const Ref<Standard_Transient>& entity = model->Value(number);
    const auto shape = [&] { return TransferBRep::ShapeResult(process, entity); };
    if (const auto face = Ref<StepShape_FaceSurface>::DownCast(entity))
    {
      lostFaces += shape().IsNull() ? 1 : 0;
      nameEach(shape(), TopAbs_FACE, givenName(face->Name()), shapes);
    }
    else if (const auto solid = Ref<StepShape_ManifoldSolidBrep>::DownCast(entity))
    {
      nameEach(shape(), TopAbs_SOLID, givenName(solid->Name()), shapes);
    }
    else if (const auto part = Ref<StepBasic_ProductDefinition>::DownCast(entity);
             part && !shape().IsNull() && !nameOfPart(*part).empty())
    {
      shapes.partNames.try_emplace(shape().TShape().get(), nameOfPart(*part));
    }
    otherFiles += entity->IsKind(STANDARD_TYPE(StepBasic_DocumentFile)) ? 1 : 0;
  }
  if (lostFaces > 0)
  {
    progress.warn(fmt::format(
      "{}: faces that could not be built or are in no part are left out: {}.", name, lostFaces));
  }
  if (otherFiles > 0)
  {
    const std::string links = fmt::format(
      "{}: {} other files that it refers to are not read. If they hold parts, export the assembly "
      "as one file.",
      name, otherFiles);
    TopExp_Explorer(shapes.root, TopAbs_FACE).More() ? progress.warn(links)
                                                     : throw InputError("{}", links);
  }
}

} // namespace

StepShapes transferStep(const std::string& text, const std::string& name, Progress& progress)
{
  STEPControl_Reader reader;
  std::istringstream stream(text);
  if (reader.ReadStream("model", stream) != IFSelect_RetDone)
  {
    throw InputError("{}: the text breaks the syntax of STEP.", name);
  }
  rejectBrokenShapes(reader.StepModel(), name);
  if (reader.NbRootsForTransfer() == 0)
  {
    throw InputError("{}: the file holds no part with a shape.", name);
  }
  StepShapes shapes;
  reader.TransferRoots();
  shapes.root = reader.OneShape();
  const std::optional<double> unit = fileUnitOf(reader);
  if (!unit)
  {
    progress.warn(name + ": the file gives no unit of length. It is taken as millimetres.");
  }
  shapes.fileUnit = unit.value_or(1.0);
  findNamesAndLosses(reader, name, shapes, progress);
  warnOfFaults(reader, name, progress);
  return shapes;
}

} // namespace kerf
