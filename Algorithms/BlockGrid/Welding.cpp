#include "BlockGrid/Welding.h"

#include "BlockGrid/InParallel.h"

#include <span>

namespace kerf
{
namespace
{

/// For a block's sides counter-clockwise, their places in `blockSideNames`.
constexpr std::array<int, 4> namedSides{2, 1, 3, 0};

/// A cell that a quad sweeps out, with the quad's corners and edges counted from some corner.
struct SweptShape
{
  static constexpr int below = 4;
  static constexpr int above = 5;
  static constexpr int inside = 6;

  unsigned char type;
  std::vector<int> points; ///< The corner, plus 4 in the next layer.
  std::vector<int> faces;  ///< The edge that sweeps each, or one of the three above.
};

/// The cells of a quad that has, from its first corner on, so many corners on the axis.
std::span<const SweptShape> sweptShapes(int cornersOnAxis)
{
  using S = SweptShape;
  static const std::array<std::vector<SweptShape>, 3> shapes{
    {{{12, {0, 1, 2, 3, 4, 5, 6, 7}, {3, 1, 0, 2, S::below, S::above}}},
     {{14, {1, 5, 6, 2, 0}, {1, 0, S::above, S::inside, S::below}},
      {14, {2, 6, 7, 3, 0}, {2, S::inside, S::above, 3, S::below}}},
     {{13, {1, 2, 6, 0, 3, 7}, {1, 3, S::below, 2, S::above}}}}};
  return shapes[cornersOnAxis];
}

class Welder
{
public:
  explicit Welder(const SweptGrid& grid)
    : m_grid(grid)
    , m_nodes(std::ssize(grid.plane().nodes))
  {
    for (int node = 0; node < m_nodes && grid.layers() > 0; ++node)
    {
      m_offAxis.push_back(grid.isOnAxis(node) ? -1 : m_moving++);
    }
    const int later = grid.layers() - (grid.isClosed() ? 1 : 0);
    m_mesh.points = Buffer<Vec3>(m_nodes + later * m_moving);
    for (int layer = 0; layer <= later; ++layer)
    {
      inParallel(static_cast<int>(m_nodes), 8192,
                 [&](int node) { m_mesh.points[pointId(node, layer)] = grid.point(node, layer); });
    }
    // A quad that touches the axis with a corner alone makes two cells.
    const Id most = (grid.plane().cellCount() + quadsOnAxis()) * std::max(grid.layers(), 1);
    m_mesh.types = Buffer<unsigned char>(most);
    m_mesh.offsets = Buffer<Id>(most + 1);
    m_mesh.connectivity = Buffer<Id>(most * (grid.layers() > 0 ? 8 : 4));
    m_mesh.blocks = Buffer<int>(most);
    m_mesh.scaledJacobians = Buffer<double>(most);
    m_mesh.offsets[0] = 0;
  }

  void addLayer(int block, const BlockCells& cells, int layer)
  {
    static const SweptShape quad{9, {0, 1, 2, 3}, {0, 1, 2, 3}};
    const GridBlock& source = m_grid.plane().blocks[block];
    for (int cell = 0; cell < source.cellCount(); ++cell)
    {
      const std::array<int, 4> corners = source.corners(cell);
      const auto onAxis = [&](int k)
      { return !m_offAxis.empty() && m_offAxis[corners[k % 4]] < 0; };
      int first = 0;
      int count = 0;
      for (int k = 0; k < 4; ++k)
      {
        count += onAxis(k) ? 1 : 0;
        first = onAxis(k) && !onAxis(k + 3) ? k : first;
      }
      for (const SweptShape& shape :
           m_grid.layers() == 0 ? std::span(&quad, 1) : sweptShapes(std::min(count, 2)))
      {
        m_mesh.blocks[m_cells] = block;
        m_mesh.scaledJacobians[m_cells] = cells.scaledJacobians[cell];
        addFaces(shape, corners, first, cells.wallSides[cell], layer);
        addCell(shape, corners, first, layer);
      }
    }
  }

  WeldedGrid finish()
  {
    m_mesh.connectivity.truncate(m_mesh.offsets[m_cells]);
    m_mesh.offsets.truncate(m_cells + 1);
    m_mesh.types.truncate(m_cells);
    m_mesh.blocks.truncate(m_cells);
    m_mesh.scaledJacobians.truncate(m_cells);
    return std::move(m_mesh);
  }

  /// Counts the cells on each wall, as one without thickness has two.
  void countWallUses(const GridBlock& block, const BlockCells& cells)
  {
    for (int cell = 0; cell < block.cellCount(); ++cell)
    {
      for (int edge = 0; edge < 4 && cells.wallSides[cell] != 0; ++edge)
      {
        m_wallUses[nodePair(block.corners(cell)[edge], block.corners(cell)[(edge + 1) % 4])] +=
          (cells.wallSides[cell] >> namedSides[edge]) & 1;
      }
    }
  }

private:
  [[nodiscard]] Id quadsOnAxis() const
  {
    Id count = 0;
    for (const GridBlock& block : m_grid.plane().blocks)
    {
      for (int cell = 0; cell < block.cellCount() && m_grid.layers() > 0; ++cell)
      {
        count +=
          std::ranges::any_of(block.corners(cell), [&](int node) { return m_offAxis[node] < 0; })
            ? 1
            : 0;
      }
    }
    return count;
  }

  [[nodiscard]] Id pointId(int node, int layer) const
  {
    const bool isFirst =
      layer == 0 || m_offAxis[node] < 0 || (layer == m_grid.layers() && m_grid.isClosed());
    return isFirst ? node : m_nodes + (layer - 1) * m_moving + m_offAxis[node];
  }

  void addCell(const SweptShape& shape, const std::array<int, 4>& corners, int first, int layer)
  {
    Id end = m_mesh.offsets[m_cells];
    for (const int point : shape.points)
    {
      m_mesh.connectivity[end++] = pointId(corners[(first + point) % 4], layer + point / 4);
    }
    m_mesh.types[m_cells] = shape.type;
    m_mesh.offsets[++m_cells] = end;
  }

  void addFaces(const SweptShape& shape, const std::array<int, 4>& corners, int first,
                int wallSides, int layer)
  {
    for (int face = 0; face < std::ssize(shape.faces); ++face)
    {
      const int kind = shape.faces[face];
      const int edge = (first + kind) % 4;
      const bool isWall = kind < 4 && ((wallSides >> namedSides[edge]) & 1) != 0;
      const bool isBaffle =
        isWall && m_wallUses.at(nodePair(corners[edge], corners[(edge + 1) % 4])) > 1;
      m_mesh.hasBaffle = m_mesh.hasBaffle || isBaffle;
      const bool isEnd =
        !m_grid.isClosed() && ((kind == SweptShape::below && layer == 0) ||
                               (kind == SweptShape::above && layer + 1 == m_grid.layers()));
      if (isWall || isEnd)
      {
        m_mesh.boundaryFaces.insert(m_mesh.boundaryFaces.end(), {m_cells, face,
                                                                 isBaffle ? baffleSide
                                                                 : isWall ? namedSides[edge]
                                                                          : kind});
      }
    }
  }

  const SweptGrid& m_grid;
  Id m_nodes;
  Id m_moving = 0;
  std::vector<Id> m_offAxis; ///< By node: its number among those that a sweep moves, or -1.
  std::map<NodePair, int> m_wallUses;
  Id m_cells = 0;
  WeldedGrid m_mesh;
};

} // namespace

std::vector<BlockCells> describeCells(const BlockGrid& grid)
{
  const std::vector<BlockContacts> contacts = findContacts(grid.blocks, grid.edges);
  std::vector<BlockCells> described;
  for (const GridBlock& block : grid.blocks)
  {
    const BlockContacts& around = contacts[described.size()];
    BlockCells& cells = described.emplace_back();
    cells.scaledJacobians.resize(block.cellCount());
    inParallel(block.cellCount(), 4096,
               [&](int cell)
               {
                 const auto [a, b, c, d] = block.corners(cell);
                 cells.scaledJacobians[cell] =
                   scaledJacobian({grid.nodes[a], grid.nodes[b], grid.nodes[c], grid.nodes[d]});
               });
    cells.wallSides.resize(block.cellCount(), 0);
    for (int side = 0; side < 4; ++side)
    {
      for (int k = 0; k < block.cells[side % 2]; ++k)
      {
        const auto [i, j] = block.onSide(side, k);
        const int cell =
          std::min(j, block.cells[1] - 1) * block.cells[0] + std::min(i, block.cells[0] - 1);
        cells.wallSides[cell] |= (around[side][k].kind == EdgeKind::Wall ? 1 : 0)
                                 << namedSides[side];
      }
    }
  }
  return described;
}

WeldedGrid weldBlocks(const SweptGrid& grid, const std::vector<BlockCells>& cells,
                      Progress& progress)
{
  Welder welder(grid);
  for (std::size_t block = 0; block < cells.size(); ++block)
  {
    welder.countWallUses(grid.plane().blocks[block], cells[block]);
  }
  for (int block = 0; block < std::ssize(cells); ++block)
  {
    for (int layer = 0; layer < std::max(grid.layers(), 1); ++layer)
    {
      progress.check();
      welder.addLayer(block, cells[block], layer);
    }
  }
  return welder.finish();
}

} // namespace kerf
