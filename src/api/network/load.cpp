#include "api/network/load.hpp"

#include <fmt/core.h>

#include "network/direction.hpp"
#include "network/formats/formats.hpp"
#include "network/join.hpp"
#include "network/numbers.hpp"
#include "network/twins.hpp"
#include "table/text.hpp"

namespace oddsmith {
namespace {

void copy_attributes(const std::map<std::string, std::vector<std::string>>& attributes,
                     std::size_t count, network::Columns& columns) {
  for (const auto& [name, values] : attributes) {
    if (values.size() != count) {
      throw usage_error(fmt::format("the attribute {} has {} values, and needs {}",
                                    table::shown(name), values.size(), count));
    }
    network::Column& column = columns.all.emplace_back(network::Column{name});
    for (std::size_t i = 0; i < count; ++i) column.cells.set(i, values[i]);
  }
}

network::Graph from_memory(const Graph& given, const Limits& limits) {
  network::Graph graph;
  graph.file = "<graph>";
  using Says = network::Graph::Says;
  if (given.directed) graph.says = *given.directed ? Says::directed : Says::undirected;
  graph.may_list_twice = !given.directed;
  Ticker ticker(limits);
  for (const std::string& name : given.nodes) {
    ticker.tick();
    graph.new_node(name, static_cast<int>(graph.size()) + 1);
  }
  for (const auto& [from, to] : given.edges) {
    ticker.tick();
    const int line = static_cast<int>(graph.rows) + 1;
    if (std::max(from, to) >= graph.size())
      throw graph.error(line, "this edge ends past the last node");
    graph.add_edge(from, to, line, graph.says != Says::directed);
  }
  copy_attributes(given.node_attributes, graph.size(), graph.node_columns);
  copy_attributes(given.edge_attributes, graph.rows, graph.edge_columns);
  return graph;
}

network::Repeats repeats_of(const std::string& parallel) {
  if (parallel.empty()) return network::Repeats::halve_if_all_doubled;
  if (parallel == "keep") return network::Repeats::keep;
  if (parallel == "merge") return network::Repeats::merge;
  throw usage_error("--parallel takes keep or merge, not " + table::shown(parallel));
}

}  // namespace

table::Decimal decimal_mark(const NetworkInput& input) {
  if (input.decimal.empty()) return table::Decimal::unknown;
  if (input.decimal == "point") return table::Decimal::point;
  if (input.decimal == "comma") return table::Decimal::comma;
  throw usage_error("--decimal takes point or comma, not " + table::shown(input.decimal));
}

network::Graph load_network(const NetworkProblem& problem, const Limits& limits) {
  const NetworkInput& input = problem.input;
  if (input.from_column.empty() != input.to_column.empty())
    throw usage_error("--from and --to go together");
  if (!input.from_column.empty() && input.from_column == input.to_column)
    throw usage_error("--from and --to name the same column");
  network::Tidying tidying{input.directed, repeats_of(input.parallel), nullptr, {}};
  network::TableLayout layout;
  layout.from = input.from_column;
  layout.to = input.to_column;
  layout.names_may_be_absent = !input.edges_file.empty();
  layout.header = input.header;
  const auto* path = std::get_if<std::string>(&input.network);
  network::Graph graph = path != nullptr ? network::read_graph(table::read_text(*path, limits),
                                                               input.format, layout, limits)
                                         : from_memory(std::get<Graph>(input.network), limits);
  if (graph.size() == 0) throw graph.error(1, "there are no nodes and no edges in this network");

  const auto in_use = [&](const std::string& name) {
    return name.empty() ? nullptr : graph.edge_columns.find(name);
  };
  tidying.probabilities = in_use(problem.probability);
  if (tidying.probabilities == nullptr)
    tidying.probabilities = network::evident_probabilities(graph, decimal_mark(input));
  tidying.others = {in_use(problem.cost), in_use(problem.reinforced)};
  const bool repeats_went = network::tidy(graph, tidying, limits);

  if (!input.nodes_file.empty()) {
    network::join_nodes(graph, table::read_text(input.nodes_file, limits), input.id_column,
                        input.add_nodes, limits);
  }
  network::note_names_that_differ_in_accents(graph);
  if (!input.edges_file.empty()) {
    layout.header.reset();
    layout.remedy = "pass --from COLUMN --to COLUMN";
    network::join_edges(graph, table::read_text(input.edges_file, limits), layout, repeats_went,
                        limits);
  }
  return graph;
}

}  // namespace oddsmith
