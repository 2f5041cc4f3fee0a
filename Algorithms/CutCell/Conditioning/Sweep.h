#pragma once

#include "CutCell/Conditioning/Edit.h"

#include <tbb/enumerable_thread_specific.h>

#include <functional>

namespace kerf::cutcell
{

/// Lets threads edit one mesh in place, with the result that one thread would get.
///
/// The leaves of each level are grouped into blocks, and the blocks are given eight colours, so
/// that those of one colour lie a block apart. Each is worked on from start to end by one thread,
/// whose edits may reach half way to the next. A block waits only for those of an earlier level or
/// colour whose territories meet its own. The cells whose edits would reach farther are taken again
/// in larger blocks, and the few that are left one by one.
class Sweeper
{
public:
  /// It may keep `editsOfVisit` edits, and make `mostEditsOfVisit` with those that it takes back.
  using Visit = std::function<void(Edit&, Index cell)>;
  static constexpr int editsOfVisit = 12;
  static constexpr int mostEditsOfVisit = 64;

  Sweeper(JudgedMesh& mesh, Progress& progress);

  /// Visits each of the cells once, and returns those that edits have left with a notable penalty.
  std::vector<Index> sweep(const std::vector<Index>& cells, const Visit& visit);

private:
  struct Task
  {
    unsigned turn; ///< From its level and its block's colour.
    std::uint64_t key;
    Index cell;
    bool isDeferred;
  };
  struct Block
  {
    std::span<Task> tasks; ///< Those still to do.
    Box territory;
    std::vector<Index> followers{}; ///< The blocks that wait for it.
    int awaited = 0;                ///< The number of those that it waits for.
  };

  [[nodiscard]] std::vector<Task> tasksFor(const std::vector<Index>& cells) const;
  [[nodiscard]] int blockShiftOf(Index cell) const;
  [[nodiscard]] Box territoryOf(Index cell) const;
  [[nodiscard]] std::vector<Block> blocksOf(std::span<Task> tasks) const;
  void work(Block& block, const Visit& visit);
  void run(std::vector<Block> blocks, const Visit& visit);
  void makeRoom(std::size_t visits);
  [[nodiscard]] bool hasRoom() const;

  JudgedMesh& m_mesh;
  Progress& m_progress;
  FreeRoom m_room;
  std::size_t m_threads;
  int m_blockBits = 0; ///< A block is 2 to this power leaves wide.
  tbb::enumerable_thread_specific<Edit> m_edits;
};

} // namespace kerf::cutcell
