#include "CutCell/Layers/Mending.h"

#include "Core/Parallel.h"
#include "CutCell/Conditioning/CellParts.h"
#include "CutCell/Conditioning/CutLoops.h"
#include "CutCell/Conditioning/Operations.h"
#include "CutCell/Conditioning/Repair.h"
#include "CutCell/Conditioning/Sweep.h"

#include <tbb/concurrent_vector.h>

namespace kerf::cutcell
{
namespace
{

/// What a change may do to a column.
enum class Liberty
{
  Lean,
  Thin,
  Drop,
};

constexpr int roundsOfMending = 12;
constexpr int roundsBeforeDropping = 3;
constexpr std::size_t columnsTried = 3;

/// Of a column's length: how far its top moves, the likelier first.
constexpr std::array stepsTried = {0.25, 0.08, 0.6};

/// A column stays within these shares of the thickness that it was to have.
constexpr double thinnest = 0.2;
constexpr double thickest = 1.5;

/// A change that gains less is no step toward a cure.
constexpr double leastGain = 0.3;

class ColumnMender
{
public:
  ColumnMender(Edit& edit, const Wall& wall, const std::vector<Index>& columnOf)
    : m_edit(edit)
    , m_mesh(edit.mesh())
    , m_wall(wall)
    , m_columnOf(columnOf)
  {
  }

  /// Keeps the best change of the columns at a face, if one helps.
  bool mend(Index face, Index cell, Liberty liberty)
  {
    const auto isReached = [&](Side side)
    { return !side.isPiece() || m_edit.reaches(side.index()); };
    if (!std::ranges::all_of(m_mesh.faces[face].sides, isReached) ||
        (m_mesh.faceStates[face].partner != noFace && !m_edit.reachesAcrossBox()))
    {
      return false;
    }
    std::optional<std::pair<Pull, Vec3>> best;
    const double least = liberty == Liberty::Drop ? -HUGE_VAL : leastGain;
    double most = least;
    for (const Pull& pull : pullsOnColumns(face, cell))
    {
      for (const Vec3& way : waysFor(pull, liberty))
      {
        const double gain = gainOf(pull, way, most);
        if (gain >= Judge::failure)
        {
          m_edit.commit(Simplified::No);
          return true;
        }
        m_edit.undo();
        best = gain > most ? std::pair(pull, way) : best;
        most = std::max(most, gain + 1e-6);
      }
    }
    const bool helps = best && gainOf(best->first, best->second, least) > least;
    helps ? m_edit.commit(Simplified::No) : m_edit.undo();
    return helps;
  }

  /// Divides a prism's stack along a diagonal, since its layers are too warped.
  void divideStack(Index cell)
  {
    for (std::optional<Index> below = cell; below; below = prismBeside(cell, -1))
    {
      cell = *below;
    }
    const FaceUse base = std::ranges::max(m_mesh.usesOf(cell), {},
                                          [&](FaceUse use) { return m_mesh.layersWantedAt(use); });
    const auto diagonals = m_mesh.pieces[cell].layer == 1 ? diagonalsOf(m_mesh, base.face(), 1)
                                                          : std::vector<std::array<Index, 2>>();
    if (diagonals.empty() || m_edit.isOutOfReach())
    {
      return;
    }
    std::array<Index, 2> ends = diagonals[0];
    m_edit.beginAttempt();
    bool isWhole = true;
    for (std::optional<Index> prism = cell; prism && isWhole;)
    {
      const std::array above = {pointAbove(*prism, ends[0]), pointAbove(*prism, ends[1])};
      Indices loop = {ends[0], ends[1], above[1], above[0]};
      loop.erase(std::unique(loop.begin(), loop.end()), loop.end());
      loop.erase(loop.end() - (loop.front() == loop.back() ? 1 : 0), loop.end());
      const std::optional<Index> next = prismBeside(*prism, 1);
      loop.size() > 2 ? splitCell(m_edit, *prism, {loop.data(), loop.size()}) : m_edit.refuse();
      isWhole = !m_edit.isOutOfReach() && m_edit.judge({.sparesCells = false}).gain > -HUGE_VAL;
      isWhole ? m_edit.commit(Simplified::No) : m_edit.undo();
      ends = above;
      prism = next;
    }
    m_edit.endAttempt(isWhole ? -HUGE_VAL : HUGE_VAL);
  }

private:
  [[nodiscard]] const Column* columnOf(Index point) const
  {
    return m_columnOf[point] != noFace ? &m_wall.columns[m_columnOf[point]] : nullptr;
  }

  /// That of the next layer, above for 1 and below for -1.
  std::optional<Index> prismBeside(Index cell, int step)
  {
    for (const FaceUse use : m_mesh.usesOf(cell))
    {
      const Side other = m_mesh.across(use);
      if (other.isPiece() && m_edit.reaches(other.index()) &&
          m_mesh.pieces[other.index()].layer == m_mesh.pieces[cell].layer + step &&
          m_mesh.pieces[other.index()].layer > 0)
      {
        return other.index();
      }
    }
    return {};
  }

  /// In the same column and prism, or else the point itself.
  [[nodiscard]] Index pointAbove(Index prism, Index point) const
  {
    for (const FaceUse use : m_mesh.usesOf(prism))
    {
      for (const Index other : m_mesh.ringOf(use.face()))
      {
        if (const Column* column = columnOf(other);
            column != nullptr && other == column->pointAt(m_mesh.pieces[prism].layer) &&
            column->pointAt(m_mesh.pieces[prism].layer - 1) == point)
        {
          return other;
        }
      }
    }
    return point;
  }

  [[nodiscard]] Vec3 wayOf(const Column& column) const
  {
    return m_mesh.points[column.top()] - m_mesh.points[column.foot];
  }

  /// Those on the tops, each with one of the column's points. The strongest come first.
  boost::container::small_vector<Pull, 12> pullsOnColumns(Index face, Index cell)
  {
    boost::container::small_vector<Pull, 12> pulls;
    const Vec3 leafSize = m_mesh.leafSizeOf(cell);
    const int axis = m_mesh.frame.emptyAxis;
    for (const Pull& pull : pullsOf(m_mesh, face, leafSize).onPoints)
    {
      const Column* column = columnOf(pull.point);
      if (column != nullptr &&
          (axis < 0 || m_mesh.points[pull.point][axis] == m_mesh.frame.box.min()[axis]))
      {
        const auto same = std::ranges::find(
          pulls, column, [&](const Pull& other) { return columnOf(other.point); });
        const double share =
          (m_mesh.points[pull.point] - m_mesh.points[column->foot]).norm() / wayOf(*column).norm();
        (same != pulls.end() ? *same
                             : pulls.emplace_back(Pull{pull.point, pull.cell, Vec3::Zero()}))
          .gradient += share * column->freedom * pull.gradient.cwiseQuotient(leafSize);
      }
    }
    sortStably(pulls,
               [](const Pull& pull) { return -static_cast<float>(pull.gradient.squaredNorm()); });
    pulls.resize(std::min(pulls.size(), columnsTried));
    return pulls;
  }

  [[nodiscard]] boost::container::small_vector<Vec3, 4> waysFor(const Pull& pull,
                                                                Liberty liberty) const
  {
    if (liberty == Liberty::Drop)
    {
      return {Vec3::Zero()};
    }
    const Column& column = *columnOf(pull.point);
    const Vec3 way = wayOf(column);
    const Vec3 up = (column.freedom * column.normal).normalized();
    const Vec3 downhill =
      -(pull.gradient - (liberty == Liberty::Lean ? up.dot(pull.gradient) : 0.0) * up).normalized();
    boost::container::small_vector<Vec3, 4> ways;
    for (const double step : stepsTried)
    {
      ways.emplace_back(way + step * way.norm() * (column.freedom * downhill));
    }
    ways.insert(ways.end(), liberty == Liberty::Thin ? 1 : 0, 0.6 * way);
    const auto isOutOfBounds = [&](const Vec3& other)
    {
      return !(up.dot(other) > thinnest * up.dot(column.way) &&
               up.dot(other) < thickest * up.dot(column.way));
    };
    ways.erase(std::remove_if(ways.begin(), ways.end(), isOutOfBounds), ways.end());
    return ways;
  }

  /// Starts and judges the edit that gives a column a new way. With none, it goes.
  double gainOf(const Pull& pull, const Vec3& way, double least)
  {
    Images images =
      m_mesh.frame.isPlane() ? imagesOf(m_edit, {{pull.point, pull.point}, pull.cell}) : Images();
    images.push_back({{pull.point, pull.point}, pull.cell});
    for (const auto& [points, cell] : images)
    {
      const Column* column = columnOf(points[0]);
      const std::optional<Index> lowest = column != nullptr && !m_mesh.usesOf(cell).empty()
                                            ? cellAtLevel(*column, points[0], cell, 1)
                                            : std::nullopt;
      lowest ? way.isZero(0) ? drop(*column, *lowest) : move(*column, *lowest, way)
             : m_edit.refuse();
    }
    return way.isZero(0) && !keepsSidesAlike(m_edit)
             ? -HUGE_VAL
             : m_edit.judge({.leastGain = least, .sparesCells = false}).gain;
  }

  /// From a cell at one of a column's points to one at another.
  std::optional<Index> cellAtLevel(const Column& column, Index point, Index cell, int level)
  {
    for (const Index goal = column.pointAt(level); point != goal;)
    {
      const Index next = point < goal ? point + 1 : point - 1;
      const auto face = m_edit.findStar(point, cell, m_star)
                          ? std::ranges::find_if(m_star, [&](Index other)
                                                 { return holds(m_mesh.ringOf(other), next); })
                          : m_star.end();
      if (face == m_star.end())
      {
        return {};
      }
      cell = m_mesh.ownerOf(*face);
      point = next;
    }
    return cell;
  }

  void move(const Column& column, Index cell, const Vec3& way)
  {
    const Vec3 foot = m_mesh.points[column.foot];
    const double length = wayOf(column).norm();
    for (int level = 1; level <= column.layers; ++level)
    {
      const Index point = column.pointAt(level);
      const std::optional<Index> holder =
        cellAtLevel(column, column.pointAt(std::max(1, level - 1)), cell, level);
      if (!holder || !m_edit.findStar(point, cell = *holder, m_star))
      {
        m_edit.refuse();
        return;
      }
      m_edit.movePoint(point, foot + (m_mesh.points[point] - foot).norm() / length * way, m_star);
    }
  }

  void drop(const Column& column, Index cell)
  {
    Indices atFoot;
    for (int level = 1; level <= column.layers && !m_edit.isRefused(); ++level)
    {
      const Index point = column.pointAt(level);
      const std::optional<Index> above = cellAtLevel(column, point, cell, level + 1);
      const auto holdsFoot = [&](Index face) { return holds(m_mesh.ringOf(face), column.foot); };
      const auto face = above && m_edit.findStar(point, cell, m_star)
                          ? std::ranges::find_if(m_star, holdsFoot)
                          : m_star.end();
      if (face == m_star.end() || !m_edit.findStar(column.foot, m_mesh.ownerOf(*face), atFoot))
      {
        m_edit.refuse();
        return;
      }
      collapseEdge(m_edit, point, m_star, column.foot, atFoot);
      cell = *above;
    }
  }

  Edit& m_edit;
  const JudgedMesh& m_mesh;
  const Wall& m_wall;
  const std::vector<Index>& m_columnOf;
  Indices m_star;
};

bool fails(const JudgedMesh& mesh, Index cell)
{
  return mesh.worstPenaltyOf(cell) >= Judge::failure;
}

} // namespace

void mendLayers(JudgedMesh& mesh, const Wall& wall, const CutCellOptions& options,
                Progress& progress)
{
  std::vector<Index> columnOf(mesh.points.size(), noFace);
  for (Index column = 0; column < wall.columns.size(); ++column)
  {
    std::fill_n(columnOf.begin() + wall.columns[column].first, wall.columns[column].layers, column);
  }
  tbb::concurrent_vector<Index> found;
  forEach(mesh.pieces.size(), 4096, progress,
          [&](std::size_t cell)
          { found.grow_by(fails(mesh, cell) ? 1 : 0, static_cast<Index>(cell)); });
  std::vector<Index> failing(found.begin(), found.end());

  Sweeper sweeper(mesh, progress);
  const auto sweep = [&](const Sweeper::Visit& visit)
  {
    std::ranges::copy(sweeper.sweep(failing, visit), std::back_inserter(failing));
    std::ranges::sort(failing);
    failing.erase(std::unique(failing.begin(), failing.end()), failing.end());
    std::erase_if(failing, [&](Index cell) { return !fails(mesh, cell); });
  };
  const auto worstFaceOf = [&](Index cell)
  {
    return std::ranges::max(mesh.usesOf(cell), {},
                            [&](FaceUse use) { return mesh.faceStates[use.face()].grade.penalty; });
  };
  const auto change = [&](Liberty liberty, Rung rung)
  {
    sweep(
      [&](Edit& edit, Index cell)
      {
        ColumnMender mender(edit, wall, columnOf);
        if (fails(mesh, cell) && mesh.pieces[cell].layer == 0)
        {
          repairCell(edit, cell, rung, 0.999 * Judge::failure, options);
        }
        for (int edits = liberty == Liberty::Drop ? 1 : Sweeper::editsOfVisit;
             edits > 0 && fails(mesh, cell) &&
             mender.mend(worstFaceOf(cell).face(), cell, liberty);)
        {
          --edits;
        }
      });
  };
  const auto divideIfWarped = [&](Edit& edit, Index cell)
  {
    const auto isWarped = [&](FaceUse use)
    {
      const Grade& grade = mesh.faceStates[use.face()].grade;
      const Side other = mesh.across(use);
      const bool isAcross = mesh.layersWantedAt(use) > 0 ||
                            (other.isPiece() && edit.reaches(other.index()) &&
                             mesh.pieces[other.index()].layer != mesh.pieces[cell].layer);
      return isAcross && grade.penalty >= Judge::failure && mesh.judge.blamesTetrahedra(grade);
    };
    if (mesh.pieces[cell].layer > 0 && std::ranges::any_of(mesh.usesOf(cell), isWarped))
    {
      ColumnMender(edit, wall, columnOf).divideStack(cell);
    }
  };
  change(Liberty::Lean, Rung::Brief);
  change(Liberty::Lean, Rung::Thorough);
  for (int round = 0; round < roundsOfMending; ++round)
  {
    if (round >= roundsBeforeDropping)
    {
      change(Liberty::Drop, Rung::Thorough);
    }
    change(Liberty::Thin, Rung::Thorough);
    sweep(divideIfWarped);
    change(Liberty::Thin, Rung::Thorough);
  }
}

} // namespace kerf::cutcell
