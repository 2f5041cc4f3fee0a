#include "Scene/Scene.h"

#include "Scene/Graph.h"

namespace kerf
{

Tape exclusiveTape(const Scene& scene, std::size_t index)
{
  Graph graph;
  Term solid = graph.read(scene.tapes[index]);
  for (std::size_t earlier = 0; earlier < index; ++earlier)
  {
    solid = call(Op::Max, solid, call(Op::Complement, graph.read(scene.tapes[earlier])));
  }
  return graph.compile(solid);
}

} // namespace kerf
