#include "CutCell/Layers/Mending.h"

#include "Core/Parallel.h"
#include "CutCell/Layers/Nudges.h"
#include "CutCell/Layers/Retreat.h"

#include <tbb/concurrent_vector.h>

namespace kerf::cutcell
{
namespace
{

// A face may fail in so many steps before it gives something up, and then between each two things.
constexpr int firstPatience = 16;
constexpr int laterPatience = 6;

/// In the first of those steps it spares the heights of the columns.
constexpr int stepsOfLeaning = 4;

/// Of a leaf. Larger tetrahedra stand on a tenth of any wall, and cannot go without layers.
constexpr double smallSpike = 0.02;

/// Whether this is the first thread to set a flag.
bool claim(bool& flag)
{
  const std::atomic_ref shared(flag);
  return !shared.load(std::memory_order_relaxed) &&
         !shared.exchange(true, std::memory_order_relaxed);
}

std::vector<Index> sortedAndDistinct(std::vector<Index> items)
{
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
  return items;
}

std::vector<Index> takeDistinct(tbb::concurrent_vector<Index>& found)
{
  std::vector<Index> items(found.begin(), found.end());
  found.clear();
  return sortedAndDistinct(std::move(items));
}

class Mender
{
public:
  Mender(JudgedMesh& mesh, Handles& handles, Progress& progress)
    : m_mesh(mesh)
    , m_handles(handles)
    , m_progress(progress)
  {
  }

  void mend()
  {
    std::vector<Index> failing = firstFailures();
    while (!failing.empty())
    {
      std::vector<Nudge> nudges =
        gather<Nudge>(failing.size(), 16, m_progress,
                      [&](std::size_t k, auto& found) { propose(failing[k], found); });
      std::erase_if(failing, [&](Index face) { return m_mesh.faceStates[face].resistsSteps; });
      std::vector<Index> moved = applyNudges(std::move(nudges), m_handles, m_mesh, m_progress);
      absorbStacksAsAsked();
      for (const Index handle : takeDistinct(m_toFix))
      {
        m_handles.fix(m_mesh, handle);
        moved.push_back(handle);
      }
      failing = regrade(moved, failing);
    }
  }

private:
  /// Whether a face is the top of a prism, and has a small cell of four faces on either side. Just
  /// off a wall, such a cell can have all its neighbours undershoot, and a solver cannot bound it
  /// then.
  [[nodiscard]] bool isOnSpike(Index face) const
  {
    const auto isSpike = [&](Side side)
    {
      return side.isPiece() && m_mesh.pieces[side.index()].useCount == 4 &&
             m_mesh.volumeFractionOf(side.index()) < smallSpike;
    };
    const auto isBelow = [&](Side side)
    {
      return side.isPiece() && m_mesh.pieces[side.index()].layer > 0 &&
             m_mesh.usesOf(side.index())[1].face() == face;
    };
    return std::ranges::any_of(m_mesh.faces[face].sides, isSpike) &&
           std::ranges::any_of(m_mesh.faces[face].sides, isBelow);
  }

  [[nodiscard]] bool fails(Index face) const
  {
    const auto isTooFlat = [&](Side side)
    { return side.isPiece() && m_mesh.cellStates[side.index()].penalty >= Judge::failure; };
    return m_mesh.faces[face].isUsed() &&
           (m_mesh.faceStates[face].grade.penalty >= Judge::failure || isOnSpike(face) ||
            std::ranges::any_of(m_mesh.faces[face].sides, isTooFlat));
  }

  [[nodiscard]] std::vector<Index> firstFailures() const
  {
    const auto addFailuresOf = [&](Index cell, std::vector<Index>& found)
    {
      for (const FaceUse use :
           m_mesh.isSettled(cell) ? std::span<const FaceUse>() : m_mesh.usesOf(cell))
      {
        fails(use.face()) ? found.push_back(use.face()) : void();
      }
    };
    return sortedAndDistinct(gather<Index>(m_mesh.pieces.size(), 8192, m_progress, addFailuresOf));
  }

  void propose(Index face, std::vector<Nudge>& nudges)
  {
    FaceState& state = m_mesh.stateOf(face);
    const Pulls pulls = pullsOnHandles(m_mesh, m_handles, face);
    state.resistsSteps = pulls.onPoints.empty(); // As at the rim of a rank's halo.
    if (++state.rungsTried <= firstPatience && !isOnSpike(face))
    {
      addNudges(m_handles, pulls, state.rungsTried <= stepsOfLeaning, nudges);
      return;
    }
    state.rungsTried = firstPatience - laterPatience;
    if (const Index cell = cheapestOnStacksAt(face); cell != noFace)
    {
      m_toAbsorb.push_back(cell);
      return;
    }
    const auto strength = [&](const Pull& pull)
    {
      return m_handles.columnOf(pull.point) != nullptr
               ? 1 + pull.gradient.squaredNorm() * m_mesh.leafSizeOf(pull.cell).squaredNorm()
               : 0.0;
    };
    const auto strongest = std::ranges::max_element(pulls.onPoints, {}, strength);
    for (const Pull& pull : pulls.onPoints)
    {
      m_toFix.grow_by(&pull == &*strongest || strength(*strongest) == 0 ? 1 : 0, pull.point);
    }
  }

  /// The cell of the core at a face, or over it, that has the least area of stacks, but some.
  [[nodiscard]] Index cheapestOnStacksAt(Index face) const
  {
    std::pair<double, Index> least = {HUGE_VAL, noFace};
    for (const Side side : m_mesh.faces[face].sides)
    {
      const Index cell = side.isPiece() ? coreAbove(m_mesh, side.index()) : noFace;
      const double area = cell != noFace ? areaOnStacks(m_mesh, cell) : 0.0;
      least = area > 0 && area < least.first ? std::pair(area, cell) : least;
    }
    return least.second;
  }

  void absorbStacksAsAsked()
  {
    std::vector<Index> cells = takeDistinct(m_toAbsorb);
    std::ranges::sort(cells, [&](Index a, Index b) { return m_mesh.comesBefore(a, b); });
    for (const Index cell : cells)
    {
      absorbStacks(m_mesh, cell);
      std::ranges::transform(m_mesh.usesOf(cell), std::back_inserter(m_rejoined), &FaceUse::face);
    }
  }

  /// Adds a face to those of this step, unless it is there already or is no more.
  bool take(Index face, std::vector<Index>& faces)
  {
    const bool isNew =
      face != noFace && m_mesh.faces[face].size > 0 && claim(m_mesh.stateOf(face).isTouched);
    isNew ? faces.push_back(face) : void();
    return isNew;
  }

  std::vector<Index> measureFacesOf(const std::vector<Index>& handles)
  {
    const auto measure = [&](std::span<const Index> faces, std::vector<Index>& found)
    {
      for (const Index face : faces)
      {
        take(face, found) ? m_mesh.measureFace(face) : void();
      }
    };
    std::vector<Index> faces = gather<Index>(handles.size(), 32, m_progress,
                                             [&](std::size_t k, auto& found)
                                             { measure(m_handles.facesOf(handles[k]), found); });
    measure(std::exchange(m_rejoined, {}), faces);
    return faces;
  }

  std::vector<Index> measureCellsOf(const std::vector<Index>& faces)
  {
    const auto measure = [&](std::size_t k, std::vector<Index>& found)
    {
      for (const Side side : m_mesh.faces[faces[k]].sides)
      {
        if (side.isPiece() && claim(m_mesh.cellStates[side.index()].isTouched))
        {
          m_mesh.measureCell(side.index());
          found.push_back(side.index());
        }
      }
    };
    return gather<Index>(faces.size(), 256, m_progress, measure);
  }

  /// Brings all up to date that some handles bear on. Returns the faces that fail now.
  std::vector<Index> regrade(const std::vector<Index>& handles, const std::vector<Index>& failed)
  {
    std::vector<Index> faces = measureFacesOf(handles);
    const std::vector<Index> cells = measureCellsOf(faces);
    const auto takeOthers = [&](std::size_t k, std::vector<Index>& found)
    {
      m_mesh.cellStates[cells[k]].isTouched = false;
      for (const FaceUse use : m_mesh.usesOf(cells[k]))
      {
        take(use.face(), found);
        take(m_mesh.partnerOf(use.face()), found);
      }
    };
    std::ranges::copy(gather<Index>(cells.size(), 512, m_progress, takeOthers),
                      std::back_inserter(faces));
    std::ranges::for_each(failed, [&](Index face) { take(face, faces); });
    const auto grade = [&](std::size_t k, std::vector<Index>& found)
    {
      m_mesh.stateOf(faces[k]).isTouched = false;
      m_mesh.regrade(faces[k]);
      fails(faces[k]) ? found.push_back(faces[k]) : void();
    };
    return gather<Index>(faces.size(), 256, m_progress, grade);
  }

  JudgedMesh& m_mesh;
  Handles& m_handles;
  Progress& m_progress;
  tbb::concurrent_vector<Index> m_toAbsorb; ///< Cells of the core.
  tbb::concurrent_vector<Index> m_toFix;
  std::vector<Index> m_rejoined; ///< The faces of the cells that took in their stacks.
};

} // namespace

void mendLayers(JudgedMesh& mesh, Handles& handles, Progress& progress)
{
  Mender(mesh, handles, progress).mend();
  for (Index cell = 0; cell < mesh.pieces.size(); ++cell)
  {
    mesh.usesOf(cell).empty() ? mesh.measureCell(cell) : void();
  }
}

} // namespace kerf::cutcell
