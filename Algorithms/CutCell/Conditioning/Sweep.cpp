#include "CutCell/Conditioning/Sweep.h"

#include "Core/Morton.h"
#include "Core/Parallel.h"
#include "Geometry/BoxTree.h"

#include <tbb/concurrent_vector.h>
#include <tbb/parallel_for_each.h>
#include <tbb/parallel_sort.h>

namespace kerf::cutcell
{
namespace
{

// Blocks are 8 leaves wide, and then 16. An edit looks about three cells far, which may grow with
// each step.
constexpr int firstBlockBits = 3;
constexpr int lastBlockBits = 4;

// The most that one visit takes from the free room. Threads take words in stretches of eight edits.
constexpr std::size_t facesOfVisit = (Sweeper::mostEditsOfVisit + 1) * FreeRoom::facesOfEdit;
constexpr std::size_t cellsOfVisit = Sweeper::mostEditsOfVisit + 1;
constexpr std::size_t wordsOfVisit =
  (Sweeper::mostEditsOfVisit * 8 / 7 + 16) * FreeRoom::wordsOfEdit;

} // namespace

Sweeper::Sweeper(JudgedMesh& mesh, Progress& progress)
  : m_mesh(mesh)
  , m_progress(progress)
  , m_room{mesh.faces.size(), mesh.corners.size(), mesh.pieces.size(), mesh.uses.size()}
  , m_threads(tbb::this_task_arena::max_concurrency())
  , m_edits([this] { return Edit(m_mesh, m_room); })
{
}

int Sweeper::blockShiftOf(Index cell) const
{
  return m_mesh.frame.depth - m_mesh.leafOf(cell).depth + m_blockBits;
}

std::vector<Sweeper::Task> Sweeper::tasksFor(const std::vector<Index>& cells) const
{
  std::vector<Task> tasks(cells.size());
  forEach(cells.size(), 4096, m_progress,
          [&](std::size_t k)
          {
            const Coord& at = m_mesh.pieces[cells[k]].origin;
            const int shift = blockShiftOf(cells[k]);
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
  const int shift = blockShiftOf(cell);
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
  // Faces and cells would run out long before the words.
  grow(m_mesh.faces, m_room.faces + 8 * visits * facesOfVisit);
  m_mesh.faceStates.growTo(m_mesh.faces.size());
  grow(m_mesh.pieces, m_room.cells + 32 * visits * cellsOfVisit);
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

std::vector<Sweeper::Block> Sweeper::blocksOf(std::span<Task> tasks) const
{
  std::vector<Block> blocks;
  std::vector<Box> territories;
  for (auto first = tasks.begin(); first != tasks.end();)
  {
    const int shift = 3 * blockShiftOf(first->cell);
    const auto end = std::find_if(first, tasks.end(),
                                  [&](const Task& task) {
                                    return task.turn != first->turn ||
                                           (shift < 64 && task.key >> shift != first->key >> shift);
                                  });
    blocks.push_back({{first, end}, territories.emplace_back(territoryOf(first->cell))});
    first = end;
  }
  const BoxTree tree(territories);
  forEach(blocks.size(), 64, m_progress,
          [&](Index block)
          {
            const auto meets = [&](const Box& box) { return overlap(box, territories[block]); };
            tree.search(meets,
                        [&](std::uint32_t place)
                        {
                          if (const Index other = tree.order()[place]; meets(territories[other]))
                          {
                            blocks[block].awaited += other < block ? 1 : 0;
                            other > block ? blocks[block].followers.push_back(other) : void();
                          }
                        });
          });
  return blocks;
}

/// The arrays cannot grow under the threads, so it stops early when the room runs out.
void Sweeper::work(Block& block, const Visit& visit)
{
  Edit& edit = m_edits.local();
  edit.confineTo(block.territory);
  m_progress.check();
  for (auto& tasks = block.tasks; !tasks.empty() && hasRoom(); tasks = tasks.subspan(1))
  {
    if (m_mesh.pieces[tasks[0].cell].useCount > 0)
    {
      visit(edit, tasks[0].cell);
    }
    tasks[0].isDeferred = edit.wasOutOfReach();
  }
}

void Sweeper::run(std::vector<Block> blocks, const Visit& visit)
{
  tbb::concurrent_vector<Block*> ready;
  std::ranges::for_each(blocks,
                        [&](Block& block) { ready.grow_by(block.awaited == 0 ? 1 : 0, &block); });
  const auto workAndPassOn = [&](Block* block, tbb::feeder<Block*>& feeder)
  {
    work(*block, visit);
    if (!block->tasks.empty())
    {
      ready.push_back(block);
      return;
    }
    for (const Index follower : block->followers)
    {
      if (--std::atomic_ref(blocks[follower].awaited) == 0)
      {
        feeder.add(&blocks[follower]);
      }
    }
  };
  while (!ready.empty())
  {
    makeRoom(4 * m_threads);
    const std::vector<Block*> starting(ready.begin(), ready.end());
    ready.clear();
    tbb::parallel_for_each(starting, workAndPassOn);
  }
}

std::vector<Index> Sweeper::sweep(const std::vector<Index>& cells, const Visit& visit)
{
  std::vector<Index> left = cells;
  std::vector<Task> tasks;
  for (m_blockBits = firstBlockBits; m_blockBits <= lastBlockBits; ++m_blockBits)
  {
    tasks = tasksFor(left);
    run(blocksOf(tasks), visit);
    std::erase_if(tasks, [](const Task& task) { return !task.isDeferred; });
    left.resize(tasks.size());
    std::ranges::transform(tasks, left.begin(), &Task::cell);
  }
  run({{tasks, Box(Vec3::Constant(-Edit::everywhere), Vec3::Constant(Edit::everywhere))}}, visit);

  m_mesh.faces.truncate(m_room.faces);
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
