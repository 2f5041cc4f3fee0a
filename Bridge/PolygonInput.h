#pragma once

#include "Polygon/Shapes.h"

#include <vtkPolyData.h>
#include <vtkSmartPointer.h>

#include <deque>
#include <map>
#include <vector>

namespace kerf
{

/// The polygons and lines of a data set, or of all its blocks. Doubles and 64-bit ids are not
/// copied.
class PolygonInput
{
public:
  /// The cell that holds a feature's values.
  struct Source
  {
    vtkPolyData* data;
    vtkIdType cell;
  };

  /// `data` may be null. `name` starts each message.
  PolygonInput(vtkDataObject* data, const std::string& name);

  /// Makes a feature of the cells that agree in the named cell array. With no name, it goes by
  /// FeatureId or else PolygonId, in each block apart. Without those, each face is a feature, and
  /// so are all the lines of a block together, or with `linesApart` each of them.
  void findFeatures(const std::string& arrayName, bool linesApart = false);

  /// Makes a feature of each cell.
  void keepCellsApart();

  /// The data of one of the operand's blocks.
  [[nodiscard]] vtkPolyData* dataOf(const polygon::Block& block) const
  {
    return m_storage[&block - m_blocks.data()].data;
  }

  [[nodiscard]] polygon::Operand operand() const { return m_blocks; }
  [[nodiscard]] const std::vector<Source>& features() const { return m_features; }

  /// One of each name among the blocks' cell arrays, but for those that describe a cell and not
  /// its feature.
  [[nodiscard]] std::vector<vtkAbstractArray*> attributeArrays() const;

  /// The first that any block names; empty if none does.
  [[nodiscard]] std::string coordinateSystem() const;
  [[nodiscard]] std::vector<std::string> coordinateSystems() const;

private:
  struct Storage
  {
    vtkSmartPointer<vtkPolyData> data;
    std::vector<vtkSmartPointer<vtkObject>> converted = {};
    std::vector<vtkIdType> cellOfFace = {}; ///< Empty unless strips were split.
    std::vector<polygon::Index> featureOfCell = {};
  };
  using FeatureOfValue = std::map<vtkVariant, polygon::Index, vtkVariantStrictWeakOrder>;

  void addBlock(vtkSmartPointer<vtkPolyData> data, std::string name);
  void findFeaturesIn(std::size_t block, vtkAbstractArray* keys, bool linesApart,
                      FeatureOfValue& known);

  std::deque<Storage> m_storage;
  std::vector<polygon::Block> m_blocks;
  std::vector<Source> m_features;
};

} // namespace kerf
