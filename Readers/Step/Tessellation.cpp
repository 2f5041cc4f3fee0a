#include "Readers/Step/Tessellation.h"

#include "Core/Error.h"
#include "Readers/Formats/SoupBuilder.h"
#include "Readers/Step/StepTransfer.h"
#include "Text/Files.h"

#include <BRepBndLib.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Poly_Triangulation.hxx>
#include <Standard_Failure.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Iterator.hxx>

#include <numbers>
#include <set>

namespace kerf
{
namespace
{

/// Of a solid's diagonal. The triangles of a sphere then hold all but about 0.1 % of its volume.
constexpr double defaultTolerance = 1e-4;
constexpr double finestTolerance = 1e-7;

struct NamedUnit
{
  const char* name;
  double millimetres;
};

/// The first three are in the order of LengthUnit.
constexpr std::array<NamedUnit, 7> namedUnits = {
  {{"m", 1000}, {"mm", 1}, {"in", 25.4}, {"cm", 10}, {"ft", 304.8}, {"um", 1e-3}, {"km", 1e6}}};

std::string nameOfUnit(double millimetres)
{
  const auto unit =
    std::ranges::find_if(namedUnits, [&](const NamedUnit& each)
                         { return std::abs(each.millimetres / millimetres - 1) < 1e-6; });
  return unit != namedUnits.end() ? unit->name : fmt::format("{} mm", millimetres);
}

struct Body
{
  TopoDS_Shape shape;
  std::string name;
};

std::string nameIn(const std::map<const TopoDS_TShape*, std::string>& names,
                   const TopoDS_Shape& shape, const std::string& fallback)
{
  const auto found = names.find(shape.TShape().get());
  return found == names.end() ? fallback : found->second;
}

/// The solids in and below a shape, each in its place, and for each part its loose faces.
/// A part with one solid names it. Otherwise the solids' own names tell them apart.
void collectBodies(const TopoDS_Shape& shape, const StepShapes& shapes, const std::string& outer,
                   std::vector<Body>& bodies, TopoDS_Compound& looseFaces)
{
  const std::string part = nameIn(shapes.partNames, shape, {});
  const std::string& name = part.empty() ? outer : part;
  const std::size_t first = bodies.size();
  TopoDS_Compound ownFaces;
  BRep_Builder().MakeCompound(ownFaces);
  TopoDS_Compound& faces = part.empty() ? looseFaces : ownFaces;
  bool holdsParts = false;
  if (shape.ShapeType() == TopAbs_SOLID)
  {
    bodies.push_back({shape, nameIn(shapes.names, shape, name)});
  }
  else if (shape.ShapeType() == TopAbs_SHELL || shape.ShapeType() == TopAbs_FACE)
  {
    BRep_Builder().Add(faces, shape);
  }
  for (TopoDS_Iterator child(shape); shape.ShapeType() < TopAbs_SOLID && child.More(); child.Next())
  {
    holdsParts = holdsParts || shapes.partNames.contains(child.Value().TShape().get());
    collectBodies(child.Value(), shapes, name, bodies, faces);
  }
  if (ownFaces.NbChildren() > 0)
  {
    bodies.push_back({ownFaces, name});
  }
  if (!part.empty() && !holdsParts && bodies.size() == first + 1)
  {
    bodies.back().name = part;
  }
}

/// Copies of one part become "bolt_1", "bolt_2" and so on.
void numberEqualNames(std::vector<Body>& bodies)
{
  std::map<std::string, int> uses;
  for (const Body& body : bodies)
  {
    ++uses[body.name];
  }
  std::map<std::string, int> last;
  for (Body& body : bodies)
  {
    for (const std::string stem = body.name; uses[stem] > 1 && uses.contains(body.name);)
    {
      body.name = fmt::format("{}_{}", stem, ++last[stem]);
    }
  }
}

/// Gathers the triangles of bodies, and counts what is wrong with them.
class Tessellator
{
public:
  Tessellator(const StepShapes& shapes, const std::string& name, const StepOptions& options,
              Progress& progress)
    : m_shapes(shapes)
    , m_name(name)
    , m_options(options)
    , m_progress(progress)
    , m_unit(options.unit == LengthUnit::AsInFile
               ? shapes.fileUnit
               : namedUnits.at(static_cast<int>(options.unit) - 1).millimetres)
  {
    m_model.unit = nameOfUnit(m_unit);
  }

  void add(const Body& body)
  {
    triangulate(body);
    SoupBuilder builder(m_name, m_progress);
    std::size_t faces = 0;
    std::size_t lost = 0;
    for (TopExp_Explorer face(body.shape, TopAbs_FACE); face.More(); face.Next(), ++faces)
    {
      builder.usePatch(nameIn(m_shapes.names, face.Current(), body.name));
      lost += addFace(TopoDS::Face(face.Current()), builder) ? 0 : 1;
    }
    if (lost > 0)
    {
      m_progress.warn(fmt::format("{}: {} of the {} faces of {} gave no triangles, and are left "
                                  "out. Another Tolerance may help.",
                                  m_name, lost, faces, body.name));
    }
    if (lost < faces)
    {
      append(builder.finish(), body.name);
    }
  }

  StepModel finish()
  {
    if (m_model.solids.empty())
    {
      throw InputError("{}: the file holds no solid or face that gives triangles.", m_name);
    }
    return std::move(m_model);
  }

private:
  /// Copies of a body share its triangles, which are made once, where the body is not turned.
  void triangulate(const Body& body)
  {
    const TopoDS_Shape unplaced = body.shape.Located({});
    Bnd_Box box;
    if (m_triangulated.insert(body.shape.TShape().get()).second)
    {
      BRepBndLib::AddOptimal(unplaced, box, false);
    }
    if (box.IsVoid())
    {
      return;
    }
    const double diagonal = std::sqrt(box.SquareExtent());
    IMeshTools_Parameters parameters;
    parameters.Deflection =
      m_options.tolerance > 0 ? m_options.tolerance * m_unit : defaultTolerance * diagonal;
    if (parameters.Deflection < finestTolerance * diagonal)
    {
      throw InputError("{}: Tolerance is too fine for {}, which is {:g} {} across. Raise it.",
                       m_name, body.name, diagonal / m_unit, m_model.unit);
    }
    // Open CASCADE lets an edge turn by half of Angle.
    parameters.Angle = 2 * m_options.degrees * std::numbers::pi / 180;
    BRepMesh_IncrementalMesh(unplaced, parameters).IsDone();
  }

  /// Faces get the same points along a common edge, so welding equal ones joins them.
  bool addFace(const TopoDS_Face& face, SoupBuilder& builder) const
  {
    TopLoc_Location place;
    const auto& mesh = BRep_Tool::Triangulation(face, place);
    if (mesh.IsNull())
    {
      return false;
    }
    const bool turnsOver =
      (face.Orientation() == TopAbs_REVERSED) != place.Transformation().IsNegative();
    bool hasTriangles = false;
    for (int index = 1; index <= mesh->NbTriangles(); ++index)
    {
      std::array<std::int32_t, 3> corners{};
      for (int k = 0; k < 3; ++k)
      {
        const gp_Pnt node = mesh->Node(mesh->Triangle(index)(k + 1)).Transformed(place);
        const Vec3 point = Vec3(node.X(), node.Y(), node.Z()) / m_unit;
        if (!point.allFinite())
        {
          throw InputError("{}: a face has a coordinate that is NaN or infinite.", m_name);
        }
        corners[turnsOver ? 2 - k : k] = builder.weldPoint(point);
      }
      if (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0])
      {
        builder.addFace(corners);
        hasTriangles = true;
      }
    }
    return hasTriangles;
  }

  void append(const TriangleSoup& body, const std::string& name)
  {
    TriangleSoup& all = m_model.soup;
    const auto first = static_cast<std::int32_t>(all.points.size());
    if (all.points.size() + body.points.size() > std::numeric_limits<std::int32_t>::max())
    {
      throw InputError("{}: the triangles have too many points. Raise Tolerance.", m_name);
    }
    all.points.insert(all.points.end(), body.points.begin(), body.points.end());
    std::vector<std::int32_t> patches;
    for (const std::string& patch : body.patchNames)
    {
      const auto entry = m_patchOfName.try_emplace(patch, all.patchNames.size()).first;
      all.patchNames.resize(m_patchOfName.size(), patch);
      patches.push_back(entry->second);
    }
    for (std::size_t k = 0; k < body.triangles.size(); ++k)
    {
      const auto [a, b, c] = body.triangles[k];
      all.triangles.push_back({first + a, first + b, first + c});
      all.patches.push_back(patches[body.patches[k]]);
    }
    m_model.solids.resize(all.triangles.size(),
                          static_cast<std::int32_t>(m_model.solidNames.size()));
    m_model.solidNames.push_back(name);
  }

  const StepShapes& m_shapes;
  const std::string& m_name;
  const StepOptions& m_options;
  Progress& m_progress;
  double m_unit; ///< Of the result, in millimetres.
  StepModel m_model;
  std::set<const TopoDS_TShape*> m_triangulated;
  std::map<std::string, std::int32_t> m_patchOfName;
};

} // namespace

StepModel tessellateStep(const std::string& text, const std::string& name,
                         const StepOptions& options, Progress& progress)
{
  try
  {
    const StepShapes shapes = transferStep(text, name, progress);
    std::vector<Body> bodies;
    TopoDS_Compound looseFaces;
    BRep_Builder().MakeCompound(looseFaces);
    if (!shapes.root.IsNull())
    {
      collectBodies(shapes.root, shapes, baseName(name), bodies, looseFaces);
    }
    if (looseFaces.NbChildren() > 0)
    {
      bodies.push_back({looseFaces, baseName(name)});
    }
    numberEqualNames(bodies);
    Tessellator tessellator(shapes, name, options, progress);
    std::ranges::for_each(bodies, [&](const Body& body) { tessellator.add(body); });
    return tessellator.finish();
  }
  catch (const Standard_Failure& failure)
  {
    throw InputError("{}: the model is damaged. Open CASCADE says: {} {}", name,
                     failure.DynamicType()->Name(), failure.GetMessageString());
  }
}

} // namespace kerf
