#include "Writers/Ase/Ase.h"

#include "Core/Error.h"
#include "Text/AtomicFile.h"

#include <algorithm>

namespace kerf
{
namespace
{

/// The format has no escapes, and readers that skip a block take any brace or star for syntax.
std::string aseName(std::string name)
{
  std::ranges::replace_if(
    name, [](unsigned char c) { return c < ' ' || c == '"' || c == '{' || c == '}' || c == '*'; },
    '_');
  return name;
}

void writeAseMaterials(AtomicFile& file, std::span<const AseObject> objects)
{
  constexpr std::array colours = {"0.27\t0.52\t0.78", "0.95\t0.62\t0.24", "0.40\t0.71\t0.45",
                                  "0.84\t0.35\t0.35", "0.62\t0.49\t0.78"};
  file.print("*MATERIAL_LIST {{\n\t*MATERIAL_COUNT {}\n", objects.size());
  for (std::size_t index = 0; index < objects.size(); ++index)
  {
    file.print(
      "\t*MATERIAL {} {{\n\t\t*MATERIAL_NAME \"{}\"\n", index,
      aseName(objects[index].material.empty() ? objects[index].name : objects[index].material));
    file.print("\t\t*MATERIAL_CLASS \"Standard\"\n\t\t*MATERIAL_DIFFUSE {}\n\t}}\n",
               colours[index % colours.size()]);
  }
  file.write("}\n");
}

void writeAseMesh(AtomicFile& file, const AseObject& object)
{
  file.print("\t*MESH {{\n\t\t*TIMEVALUE 0\n\t\t*MESH_NUMVERTEX {}\n\t\t*MESH_NUMFACES {}\n",
             object.points.size(), object.triangles.size());
  file.write("\t\t*MESH_VERTEX_LIST {\n");
  for (std::size_t index = 0; index < object.points.size(); ++index)
  {
    const Vec3& point = object.points[index];
    if (!point.allFinite())
    {
      throw InputError("\"{}\" has a coordinate that is not a finite number.", object.name);
    }
    file.print("\t\t\t*MESH_VERTEX {}\t{}\t{}\t{}\n", index, point.x(), point.y(), point.z());
  }
  file.write("\t\t}\n\t\t*MESH_FACE_LIST {\n");
  for (std::size_t index = 0; index < object.triangles.size(); ++index)
  {
    const auto [a, b, c] = object.triangles[index];
    file.print("\t\t\t*MESH_FACE {}: A: {} B: {} C: {} AB: 1 BC: 1 CA: 1\t*MESH_SMOOTHING "
               "1\t*MESH_MTLID 0\n",
               index, a, b, c);
  }
  file.write("\t\t}\n\t}\n");
}

} // namespace

void writeAse(const std::string& path, std::span<const AseObject> objects)
{
  AtomicFile file(path);
  file.write("*3DSMAX_ASCIIEXPORT\t200\n*COMMENT \"Written by Kerf\"\n");
  writeAseMaterials(file, objects);
  for (std::size_t index = 0; index < objects.size(); ++index)
  {
    file.print("*GEOMOBJECT {{\n\t*NODE_NAME \"{0}\"\n\t*NODE_TM {{\n\t\t*NODE_NAME \"{0}\"\n",
               aseName(objects[index].name));
    file.write("\t\t*TM_ROW0 1\t0\t0\n\t\t*TM_ROW1 0\t1\t0\n\t\t*TM_ROW2 0\t0\t1\n\t\t*TM_ROW3 "
               "0\t0\t0\n\t}\n");
    writeAseMesh(file, objects[index]);
    file.print("\t*MATERIAL_REF {}\n}}\n", index);
  }
  file.commit();
}

} // namespace kerf
