#include "read/problem/places.hpp"

#include <utility>

#include "read/network/numbers.hpp"

namespace oddsmith {
namespace {

std::pair<const network::Column*, const network::Column*> coordinate_columns(
    const network::Columns& columns) {
  const network::Column* across = columns.find_any({"longitude", "lon", "long", "lng"});
  const network::Column* up = columns.find_any({"latitude", "lat"});
  if (across != nullptr && up != nullptr) return {across, up};
  return {columns.find("x"), columns.find("y")};
}

}  // namespace

bool has_coordinates(const network::Graph& graph) {
  const auto [across, up] = coordinate_columns(graph.node_columns);
  return across != nullptr && up != nullptr;
}

void place_plan(const network::Graph& graph, NetworkResult& result) {
  const auto [across, up] = coordinate_columns(graph.node_columns);
  if (across == nullptr || up == nullptr) return;
  const network::Numbers xs(graph, *across, table::Decimal::unknown);
  const network::Numbers ys(graph, *up, table::Decimal::unknown);
  // Coordinates that were joined on need not be in the system of the file's own.
  const bool is_own = across->file.empty();
  result.crs = is_own ? graph.crs : graph.crs_of_points;
  for (Pick& pick : result.plan) {
    if (is_own && pick.row > 0 && pick.row <= graph.shapes.size())
      pick.shape = graph.shapes[pick.row - 1];
    if (!pick.shape.empty()) continue;
    for (const std::string& name : pick.nodes) {
      const std::optional<network::Node> node = graph.find(name);
      const std::optional<double> x = node ? xs.at(*node) : std::nullopt;
      const std::optional<double> y = node ? ys.at(*node) : std::nullopt;
      if (x && y) pick.shape.push_back({*x, *y});
    }
    if (pick.shape.size() < pick.nodes.size()) pick.shape.clear();
  }
}

}  // namespace oddsmith
