#include "read/network/direction.hpp"

#include "read/network/columns/ways.hpp"

namespace oddsmith::network {

void settle_direction(Graph& graph, std::optional<bool> directed, const Limits& limits) {
  if (directed) {
    for (auto* edges : {&graph.edges, &graph.out_of_service}) {
      for (Edge& edge : *edges) edge.two_way = !*directed;
    }
    graph.says = *directed ? Graph::Says::directed : Graph::Says::undirected;
    return;
  }
  obey_direction_columns(graph, limits);
  if (graph.says == Graph::Says::unclear)
    throw graph.error(graph.direction_line, graph.direction_note);
  if (!graph.direction_note.empty()) graph.notes.push_back(graph.direction_note);
}

}  // namespace oddsmith::network
