#include "CutCell/Conditioning/Sweep.h"

#include "Core/Morton.h"
#include "Core/Parallel.h"

#include <tbb/parallel_sort.h>

namespace kerf::cutcell
{
namespace
{

/// A block is 16 leaves wide. An edit looks about three cells far, which may grow with each step.
constexpr int blockBits = 4;

// The most that one visit takes from the free room. Threads take words in stretches of eight edits.
constexpr std::size_t facesOfVisit = (Sweeper::mostEditsOfVisit + 1) * FreeRoom::facesOfEdit;
constexpr std::size_t cellsOfVisit = Sweeper::mostEditsOfVisit + 1;
constexpr std::size_t wordsOfVisit =
  (Sweeper::mostEditsOfVisit * 8 / 7 + 16) * FreeRoom::wordsOfEdit;

int blockShiftOf(const JudgedMesh& mesh, Index cell)
{
  return mesh.frame.depth - mesh.leafOf(cell).depth + blockBits;
}

} // namespace

Sweeper::Sweeper(JudgedMesh& mesh, Progress& progress)
  : m_mesh(mesh)
  , m_progress(progress)
  , m_room{mesh.faces.size(), mesh.corners.size(), mesh.pieces.size(), mesh.uses.size()}
  , m_threads(tbb::this_task_arena::max_concurrency())
  , m_edits([this] { return Edit(m_mesh, m_room); })
{
}

std::vector<Sweeper::Task> Sweeper::tasksFor(const std::vector<Index>& cells) const
{
  std::vector<Task> tasks(cells.size());
  forEach(cells.size(), 4096, m_progress,
          [&](std::size_t k)
          {
            const Coord& at = m_mesh.pieces[cells[k]].origin;
            const int shift = blockShiftOf(m_mesh, cells[k]);
            const unsigned colour =
              (at[0] >> shift & 1U) | (at[1] >> shift & 1U) << 1U | (at[2] >> shift & 1U) << 2U;
            tasks[k] = {8 * shift + colour, mortonKey(at), cells[k], false};
          });
  std::erase_if(tasks, [&](const Task& task) { return m_mesh.pieces[task.cell].useCount == 0; });
  tbb::parallel_sort(tasks.begin(), tasks.end(),
                     [&](const Task& a, const Task& b)
                     {
                       return a.turn != b.turn ? a.turn < b.turn
                              : a.key != b.key ? a.key < b.key
                                               : m_mesh.comesBefore(a.cell, b.cell);
                     });
  tasks.erase(std::unique(tasks.begin(), tasks.end(),
                          [](const Task& a, const Task& b) { return a.cell == b.cell; }),
              tasks.end());
  return tasks;
}

/// On the grid: the cell's block, and nearly half a block around it.
Box Sweeper::territoryOf(Index cell) const
{
  const int shift = blockShiftOf(m_mesh, cell);
  const Coord& at = m_mesh.pieces[cell].origin;
  const double size = std::ldexp(1.0, shift);
  const Vec3 low = size * Vec3(at[0] >> shift, at[1] >> shift, at[2] >> shift);
  Box territory(low.array() - 0.5 * size, low.array() + 1.5 * size - 0.5);
  if (const int axis = m_mesh.frame.emptyAxis; axis >= 0)
  {
    territory.max()[axis] = m_mesh.frame.extent[axis] + 1.0;
  }
  return territory;
}

void Sweeper::makeRoom(std::size_t visits)
{
  const auto grow = [](auto& buffer, std::size_t size)
  {
    if (size > INT32_MAX)
    {
      refuseForOneProcess();
    }
    buffer.extend(size - std::min(size, buffer.size()));
  };
  grow(m_mesh.faces, m_room.faces + visits * facesOfVisit);
  grow(m_mesh.faceStates, m_mesh.faces.size());
  grow(m_mesh.pieces, m_room.cells + visits * cellsOfVisit);
  grow(m_mesh.cellStates, m_mesh.pieces.size());
  grow(m_mesh.corners, m_room.corners + visits * wordsOfVisit);
  grow(m_mesh.uses, m_room.uses + visits * wordsOfVisit);
}

bool Sweeper::hasRoom() const
{
  return m_room.faces + m_threads * facesOfVisit <= m_mesh.faces.size() &&
         m_room.cells + m_threads * cellsOfVisit <= m_mesh.pieces.size() &&
         m_room.corners + m_threads * wordsOfVisit <= m_mesh.corners.size() &&
         m_room.uses + m_threads * wordsOfVisit <= m_mesh.uses.size();
}

/// The arrays cannot grow under the threads, so these pause when the room runs out.
void Sweeper::runTogether(std::vector<Block>& blocks, const Visit& visit)
{
  while (!blocks.empty())
  {
    makeRoom(4 * m_threads);
    std::ranges::sort(blocks, std::greater(),
                      [](const Block& block) { return block.tasks.size(); });
    std::atomic<std::size_t> next = 0; // The largest go first, so that the threads end together.
    tbb::parallel_for(
      std::size_t{0}, blocks.size(),
      [&](std::size_t /*turn*/)
      {
        auto& [tasks, territory] = blocks[next++];
        Edit& edit = m_edits.local();
        edit.confineTo(territory);
        m_progress.check();
        for (; !tasks.empty() && hasRoom(); tasks = tasks.subspan(1))
        {
          if (m_mesh.pieces[tasks[0].cell].useCount > 0)
          {
            visit(edit, tasks[0].cell);
          }
          tasks[0].isDeferred = edit.wasOutOfReach();
        }
      },
      tbb::simple_partitioner());
    std::erase_if(blocks, [](const Block& block) { return block.tasks.empty(); });
  }
}

std::vector<Index> Sweeper::sweep(const std::vector<Index>& cells, const Visit& visit)
{
  std::vector<Task> tasks = tasksFor(cells);
  std::vector<Block> blocks;
  for (auto first = tasks.begin(); first != tasks.end();)
  {
    const int shift = 3 * blockShiftOf(m_mesh, first->cell);
    const auto end = std::find_if(first, tasks.end(),
                                  [&](const Task& task) {
                                    return task.turn != first->turn ||
                                           (shift < 64 && task.key >> shift != first->key >> shift);
                                  });
    blocks.push_back({{first, end}, territoryOf(first->cell)});
    if (end == tasks.end() || end->turn != first->turn)
    {
      runTogether(blocks, visit);
    }
    first = end;
  }
  std::erase_if(tasks, [](const Task& task) { return !task.isDeferred; });
  blocks = {{tasks, Box(Vec3::Constant(-Edit::everywhere), Vec3::Constant(Edit::everywhere))}};
  runTogether(blocks, visit);

  m_mesh.faces.truncate(m_room.faces);
  m_mesh.faceStates.truncate(m_room.faces);
  m_mesh.pieces.truncate(m_room.cells);
  m_mesh.cellStates.truncate(m_room.cells);
  std::vector<Index> flawed;
  for (Edit& edit : m_edits)
  {
    std::ranges::copy(std::exchange(edit.flawedCells, {}), std::back_inserter(flawed));
    std::ranges::copy(std::exchange(edit.passages, {}), std::back_inserter(m_mesh.passages));
  }
  return flawed;
}

} // namespace kerf::cutcell
