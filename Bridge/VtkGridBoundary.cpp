#include "Bridge/VtkGridBoundary.h"

#include "Bridge/PolygonInput.h"
#include "Bridge/VtkArrays.h"
#include "Core/Error.h"
#include "Polygon/Boolean.h"
#include "Text/Words.h"

#include <vtkBoundingBox.h>
#include <vtkCompositeDataSet.h>
#include <vtkIdList.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkTable.h>

#include <limits>

namespace kerf
{
namespace
{

/// One component of an array, which may be missing.
struct BoundaryColumn
{
  vtkAbstractArray* array = nullptr;
  int component = 0;

  explicit operator bool() const { return array != nullptr; }

  /// NaN where a table's field is empty or no number.
  [[nodiscard]] double at(vtkIdType row) const
  {
    const vtkVariant value =
      array->GetVariantValue(row * array->GetNumberOfComponents() + component);
    return value.IsString() ? parseNumber(trimmed(value.ToString()))
                                .value_or(std::numeric_limits<double>::quiet_NaN())
                            : value.ToDouble();
  }

  /// Empty fields count as 0.
  [[nodiscard]] double optionalAt(vtkIdType row) const
  {
    return array == nullptr || std::isnan(at(row)) ? 0.0 : at(row);
  }
};

/// The first array with one of these names, in any letter case.
BoundaryColumn columnNamed(vtkFieldData* fields, std::initializer_list<std::string_view> names,
                           int component = 0)
{
  for (int k = 0; k < fields->GetNumberOfArrays(); ++k)
  {
    vtkAbstractArray* array = fields->GetAbstractArray(k);
    const auto isNamed = [&](std::string_view name)
    { return array->GetName() != nullptr && sameWord(trimmed(array->GetName()), name); };
    if (std::ranges::any_of(names, isNamed) && component < array->GetNumberOfComponents())
    {
      return {array, component};
    }
  }
  return {};
}

/// What the rows of a table or the points of polylines carry beside their positions.
class RowColumns
{
public:
  explicit RowColumns(vtkFieldData* fields)
    : m_i(columnNamed(fields, {"GridIndex", "GridIndex:0", "GridIndex_0", "i"}))
    , m_j(columnNamed(fields, {"GridIndex"}, 1)
            ? columnNamed(fields, {"GridIndex"}, 1)
            : columnNamed(fields, {"GridIndex:1", "GridIndex_1", "j"}))
    , m_radius(columnNamed(fields, {"ArcRadius", "r", "radius"}))
    , m_turn(columnNamed(fields, {"Turn"}))
    , m_line(columnNamed(fields, {"Line"}))
  {
    if (bool(m_i) != bool(m_j))
    {
      throw InputError(
        "The input has only one of the indices i and j. GridIndex needs two components.");
    }
  }

  [[nodiscard]] GridBoundary::Kind kind() const
  {
    using Kind = GridBoundary::Kind;
    return m_i ? Kind::Indexed : m_turn ? Kind::Marked : Kind::Plain;
  }

  [[nodiscard]] BoundaryRow row(vtkIdType id, const Vec2& position, int number) const
  {
    const auto whole = [&](double value, const char* what)
    {
      if (value != std::round(value) || !(std::abs(value) <= 1e9))
      {
        throw InputError("The {} in row {} is {}, not a whole number up to 1e9.", what, number,
                         value);
      }
      return static_cast<int>(value);
    };
    const GridIndex index =
      m_i ? GridIndex{whole(m_i.at(id), "index i"), whole(m_j.at(id), "index j")} : GridIndex{};
    const int line = static_cast<int>(std::clamp(m_line.optionalAt(id), 0.0, 1e9));
    return {position, index, m_radius.optionalAt(id), m_turn.optionalAt(id), {number, line}};
  }

private:
  BoundaryColumn m_i, m_j, m_radius, m_turn, m_line;
};

/// A curve ends at an empty row, where it comes back to its first row, or where `curve` changes.
GridBoundary boundaryOfTable(vtkTable* table)
{
  const BoundaryColumn x = columnNamed(table->GetRowData(), {"x", "Points:0", "Points_0"});
  const BoundaryColumn y = columnNamed(table->GetRowData(), {"y", "Points:1", "Points_1"});
  const BoundaryColumn curveNumber = columnNamed(table->GetRowData(), {"curve"});
  if (!x || !y)
  {
    throw InputError("The table needs the columns x and y, and may have i, j, r, turn and curve.");
  }
  const RowColumns columns(table->GetRowData());
  GridBoundary boundary{columns.kind(), {}};
  bool hasEnded = true;
  for (vtkIdType id = 0; id < table->GetNumberOfRows(); ++id)
  {
    const Vec2 position(x.at(id), y.at(id));
    if (position.array().isNaN().all())
    {
      hasEnded = true;
      continue;
    }
    if (hasEnded || curveNumber.optionalAt(id) != curveNumber.optionalAt(id - 1))
    {
      boundary.curves.emplace_back();
    }
    BoundaryCurve& curve = boundary.curves.back();
    curve.push_back(columns.row(id, position, static_cast<int>(id + 1)));
    hasEnded = curve.size() > 2 && curve.front().index == curve.back().index &&
               (position - curve.front().position).norm() <
                 1e-9 * (position - curve.end()[-2].position).norm();
  }
  return boundary;
}

Vec2 planePoint(vtkPolyData* data, vtkIdType id)
{
  return Vec2(data->GetPoint(id));
}

GridBoundary boundaryOfCells(vtkPolyData* data, vtkCellArray* cells)
{
  const RowColumns columns(data->GetPointData());
  GridBoundary boundary{columns.kind(), {}};
  vtkNew<vtkIdList> ids;
  int number = 0;
  for (vtkIdType cell = 0; cell < cells->GetNumberOfCells(); ++cell)
  {
    cells->GetCellAtId(cell, ids);
    BoundaryCurve& curve = boundary.curves.emplace_back();
    for (const vtkIdType id : *ids)
    {
      curve.push_back(columns.row(id, planePoint(data, id), ++number));
    }
    if (cells == data->GetPolys() && !curve.empty())
    {
      curve.push_back(curve.front());
    }
  }
  return boundary;
}

/// The contours of the union of polygons, or of loose lines that chain into loops.
GridBoundary boundaryOfUnion(vtkDataObject* data, Progress& progress)
{
  Progress unreported; // It would reach the end before the grid has begun.
  progress.check();
  const PolygonInput input(data, "Input");
  const polygon::Polygons contours =
    polygon::combine(input.operand(), {}, {.form = polygon::OutputForm::Contours}, unreported);
  GridBoundary boundary{GridBoundary::Kind::Plain,
                        std::vector<BoundaryCurve>(contours.cellCount())};
  for (std::size_t cell = 0; cell < contours.cellCount(); ++cell)
  {
    for (const Id id : contours.cell(cell))
    {
      boundary.curves[cell].emplace_back().position = contours.points[id].head<2>();
    }
  }
  numberRows(boundary);
  return boundary;
}

GridBoundary boundaryOfPolyData(vtkPolyData* data, Progress& progress)
{
  const bool isOnePolygon = data->GetNumberOfPolys() == 1 && data->GetNumberOfLines() == 0;
  GridBoundary boundary = boundaryOfCells(data, isOnePolygon ? data->GetPolys() : data->GetLines());
  const auto closes = [](const BoundaryCurve& curve)
  { return curve.size() > 2 && curve.front().position == curve.back().position; };
  const bool isRings =
    std::ssize(boundary.curves) == data->GetNumberOfCells() - data->GetNumberOfVerts() &&
    std::ranges::all_of(boundary.curves, closes);
  return boundary.kind == GridBoundary::Kind::Plain && !isRings ? boundaryOfUnion(data, progress)
                                                                : boundary;
}

/// Blocks with indices or marks give their curves in turn. Plain ones are united.
GridBoundary boundaryOfBlocks(vtkDataObject* data, const std::vector<vtkDataSet*>& blocks,
                              Progress& progress)
{
  using Kind = GridBoundary::Kind;
  const auto kindOf = [](vtkDataSet* block) { return RowColumns(block->GetPointData()).kind(); };
  GridBoundary all{kindOf(std::ranges::min(blocks, {}, kindOf)), {}};
  if (all.kind == Kind::Plain)
  {
    return boundaryOfUnion(data, progress);
  }
  for (vtkDataSet* block : blocks)
  {
    auto* lines = vtkPolyData::SafeDownCast(block);
    if (lines == nullptr)
    {
      throw InputError("Indices and marks belong on polylines, but the input holds a {}. Apply "
                       "Extract Surface first.",
                       block->GetClassName());
    }
    if ((kindOf(block) == Kind::Indexed) != (all.kind == Kind::Indexed))
    {
      throw InputError("Some blocks of the input have indices and some have none.");
    }
    std::ranges::copy(boundaryOfPolyData(lines, progress).curves, std::back_inserter(all.curves));
  }
  numberRows(all);
  return all;
}

} // namespace

PlacedBoundary boundaryOf(vtkDataObject* data, Progress& progress)
{
  if (auto* table = vtkTable::SafeDownCast(data))
  {
    return {boundaryOfTable(table)};
  }
  std::vector<vtkDataSet*> blocks = vtkCompositeDataSet::GetDataSets(data);
  std::erase_if(blocks, [](vtkDataSet* block) { return block->GetNumberOfCells() == 0; });
  if (blocks.empty())
  {
    return {};
  }
  vtkBoundingBox box;
  std::ranges::for_each(blocks, [&](vtkDataSet* block) { box.AddBounds(block->GetBounds()); });
  std::array<double, 6> bounds{};
  box.GetBounds(bounds.data());
  if (bounds[5] - bounds[4] > 1e-6 * std::max(bounds[1] - bounds[0], bounds[3] - bounds[2]))
  {
    throw InputError(
      "The boundary must lie in a plane of constant z, but z runs from {:g} to {:g}. "
      "Turn it with Transform.",
      bounds[4], bounds[5]);
  }
  auto* lines = blocks.size() == 1 ? vtkPolyData::SafeDownCast(blocks[0]) : nullptr;
  return {lines != nullptr ? boundaryOfPolyData(lines, progress)
                           : boundaryOfBlocks(data, blocks, progress),
          bounds[4]};
}

void storeBoundary(const GridBoundary& boundary, double z, vtkPolyData* output)
{
  std::vector<Vec3> points;
  std::vector<Id> offsets{0};
  std::vector<Id> connectivity;
  std::vector<int> indices, lines;
  std::vector<double> radii, turns;
  for (const BoundaryCurve& curve : boundary.curves)
  {
    const Id first = std::ssize(points);
    for (const BoundaryRow& row : curve)
    {
      connectivity.push_back(std::ssize(points));
      points.emplace_back(row.position.x(), row.position.y(), z);
      indices.insert(indices.end(), row.index.begin(), row.index.end());
      turns.push_back(row.turn);
      lines.push_back(row.origin.line);
      radii.push_back(row.radius);
    }
    if (boundary.kind != GridBoundary::Kind::Indexed && points[first] != points.back())
    {
      connectivity.push_back(first);
    }
    offsets.push_back(std::ssize(connectivity));
  }
  output->SetPoints(toVtkPoints(Buffer<Vec3>(points)));
  output->SetLines(toVtkCells(Buffer<Id>(offsets), Buffer<Id>(connectivity)));
  vtkPointData* arrays = output->GetPointData();
  if (boundary.kind == GridBoundary::Kind::Indexed)
  {
    arrays->AddArray(toVtkArray("GridIndex", Buffer<int>(indices), 2));
    arrays->AddArray(toVtkArray("ArcRadius", Buffer<double>(radii)));
  }
  if (boundary.kind == GridBoundary::Kind::Marked)
  {
    const auto isWhole = [](double turn)
    { return turn == std::round(turn) && std::abs(turn) < 1e9; };
    arrays->AddArray(
      std::ranges::all_of(turns, isWhole)
        ? toVtkArray("Turn", Buffer<int>(std::vector<int>(turns.begin(), turns.end())))
        : toVtkArray("Turn", Buffer<double>(turns)));
  }
  if (std::ranges::any_of(lines, std::identity()))
  {
    arrays->AddArray(toVtkArray("Line", Buffer<int>(lines)));
  }
}

} // namespace kerf
