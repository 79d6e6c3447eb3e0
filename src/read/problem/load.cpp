#include "read/problem/load.hpp"

#include <fmt/core.h>

#include "read/network/columns/columns.hpp"
#include "read/network/finder.hpp"
#include "read/network/formats/formats.hpp"
#include "read/network/graph.hpp"
#include "read/network/ids.hpp"
#include "read/network/join.hpp"
#include "read/network/numbers.hpp"
#include "read/problem/scenarios.hpp"
#include "read/table/text.hpp"
#include "support/error.hpp"
#include "support/unicode.hpp"

namespace oddsmith {
namespace {

void copy_attributes(const std::map<std::string, std::vector<std::string>>& attributes,
                     std::size_t count, network::Columns& columns) {
  for (const auto& [name, values] : attributes) {
    if (values.size() != count) {
      throw usage_error(fmt::format("the attribute {} has {} values, and needs {}",
                                    table::shown(name), values.size(), count));
    }
    network::Column& column = columns.all.emplace_back(network::Column{composed(name)});
    for (std::size_t i = 0; i < count; ++i) column.cells.set(i, composed(values[i]));
  }
}

network::Graph from_memory(const Graph& given, const NetworkInput& input, const Limits& limits) {
  network::Graph graph;
  graph.file = given.name;
  graph.is_in_memory = true;
  using Says = network::Graph::Says;
  if (given.directed) graph.says = *given.directed ? Says::directed : Says::undirected;
  if (given.directed) {
    using Listing = network::Graph::Listing;
    graph.listing = *given.directed ? Listing::edges : Listing::distinct_edges;
  }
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
  graph.key_columns = {input.from_column, input.to_column};
  if (input.nodes_file.empty()) graph.node_columns.note_use(input.id_column);
  if (!given.directed && input.names != "id") network::doubt_missing_names(graph, limits);
  return graph;
}

network::Repeats repeats_of(const std::string& parallel) {
  if (parallel.empty()) return network::Repeats::judge;
  if (parallel == "keep") return network::Repeats::keep;
  if (parallel == "merge") return network::Repeats::merge;
  throw usage_error(FLAG("--parallel") " takes keep or merge, not " + table::shown(parallel));
}

class Loader {
 public:
  Loader(NetworkTask task, const NetworkProblem& problem, std::span<const Scenario> scenarios,
         const Limits& limits)
      : task_(task),
        scenarios_(scenarios),
        problem_(problem),
        input_(problem.input),
        limits_(limits),
        rules_(column_rules(input_)) {
    if (input_.from_column.empty() != input_.to_column.empty())
      throw usage_error(FLAG("--from and --to go") " together");
    if (!input_.from_column.empty() && input_.from_column == input_.to_column)
      throw usage_error(FLAG("--from and --to name") " the same column");
    if (!input_.names.empty() && input_.names != "id" && input_.names != "label")
      throw usage_error(FLAG("--names") " takes id or label, not " + table::shown(input_.names));
    tidying_.repeats = repeats_of(input_.parallel);
    layout_.from = input_.from_column;
    layout_.to = input_.to_column;
    layout_.names_may_be_absent = !input_.edges_file.empty();
    layout_.header = input_.header;
    layout_.ids_are_exact = input_.names == "id";
    layout_.is_directed = input_.directed == true;
    layout_.ignored = input_.ignore;
  }

  network::Graph load() && {
    read();
    const bool labels_come_later = network::label_column(graph_) == nullptr;
    if (!labels_come_later) settle_names();
    read_edge_columns();
    network::settle_direction(graph_, input_.directed, limits_);
    const network::Repeated repeated = network::tidy(graph_, tidying_, limits_);
    if (!input_.nodes_file.empty()) join_nodes();
    if (labels_come_later) settle_names();
    if (!input_.edges_file.empty()) join_edges(repeated);
    network::obey_node_service(graph_, rules_, limits_);
    return std::move(graph_);
  }

 private:
  void read() {
    const auto* path = std::get_if<std::string>(&input_.network);
    if (path == nullptr && !input_.sheet.empty())
      throw usage_error(FLAG("--sheet") " goes with the path of a workbook");
    const table::SheetChoice sheet{input_.sheet, "edges", true};
    graph_ = path != nullptr ? network::read_graph(table::read_text(*path, limits_, sheet),
                                                   input_.format, layout_, limits_)
                             : from_memory(std::get<Graph>(input_.network), input_, limits_);
    if (graph_.size() == 0)
      throw graph_.error(1, "there are no nodes and no edges in this network");
    graph_.goes_by_id = path == nullptr || input_.names == "id";
    rules_.mark_ignored(graph_.node_columns, "nodes");
  }

  void settle_names() {
    if (input_.names == "label") return network::name_by_labels(graph_, limits_);
    if (!graph_.goes_by_id) network::note_labels_that_are_other_ids(graph_, limits_);
  }

  /// A column that a flag names means what that says, whatever it is called.
  const network::Column* named_by(const std::string& name, const char* flag) const {
    const bool found =
        !name.empty() && !table::is_number(name) && graph_.edge_columns.find(name) != nullptr;
    return found ? &graph_.edge_columns.require(name, flag, "edges", graph_.file) : nullptr;
  }

  void read_edge_columns() {
    rules_.mark_ignored(graph_.edge_columns, "edges");
    tidying_.others.clear();
    for (const Scenario& scenario : scenarios_) {
      tidying_.probabilities =
          named_by(in_scenario(problem_.probability, scenario), FLAG("--probability"));
      if (&scenario != &scenarios_.back()) tidying_.others.push_back(tidying_.probabilities);
      tidying_.others.push_back(
          named_by(in_scenario(problem_.reinforced, scenario), FLAG("--reinforced")));
    }
    if (picks_edges(task_, problem_))
      tidying_.others.push_back(named_by(problem_.cost, FLAG("--cost")));
    network::obey_edge_service(graph_, rules_, limits_);
    if (tidying_.probabilities == nullptr)
      tidying_.probabilities = network::evident_probabilities(graph_, rules_.mark());
  }

  void join_nodes() {
    Source rows = table::read_text(input_.nodes_file, limits_, {.usual = "nodes"});
    if (table::unpacked_ending(rows.name) == "tntp")
      rows = network::tntp_nodes_as_table(rows, limits_);
    if (network::format_by_opening(rows) == "json")
      rows = network::points_as_table(rows, graph_, limits_);
    network::join_nodes(graph_, rows, input_.id_column, input_.add_nodes, limits_);
    rules_.mark_ignored(graph_.node_columns, "nodes");
  }

  void join_edges(network::Repeated repeated) {
    layout_.header.reset();
    layout_.remedy = "pass " FLAG("--from COLUMN --to COLUMN");
    network::join_edges(graph_, table::read_text(input_.edges_file, limits_, {.usual = "edges"}),
                        layout_, repeated, limits_);
    read_edge_columns();
    if (input_.directed || !network::has_direction_column(graph_)) return;
    network::obey_direction_columns(graph_, limits_);
    if (repeated == network::Repeated::kept || !graph_.is_directed()) return;
    throw input_error(
        "NetworkError",
        fmt::format(
            "this table says that edges lead one way, but {} lists them both ways; pass " FLAG(
                "--parallel keep") ", " FLAG("--directed") " or " FLAG("--undirected"),
            graph_.file),
        {input_.edges_file, 1, 1});
  }

  NetworkTask task_;
  std::span<const Scenario> scenarios_;
  const NetworkProblem& problem_;
  const NetworkInput& input_;
  const Limits& limits_;
  network::ColumnRules rules_;
  network::TableLayout layout_;
  network::Tidying tidying_;
  network::Graph graph_;
};

}  // namespace

table::Decimal decimal_mark(const NetworkInput& input) {
  if (input.decimal.empty()) return table::Decimal::unknown;
  if (input.decimal == "point") return table::Decimal::point;
  if (input.decimal == "comma") return table::Decimal::comma;
  throw usage_error(FLAG("--decimal") " takes point or comma, not " + table::shown(input.decimal));
}

network::ColumnRules column_rules(const NetworkInput& input) {
  return {decimal_mark(input), input.ignore, input.without};
}

network::Graph load_network(NetworkTask task, const NetworkProblem& problem,
                            std::span<const Scenario> scenarios, const Limits& limits) {
  return Loader(task, problem, scenarios, limits).load();
}

InputColumns account_for_columns(const NetworkProblem& problem, const network::Graph& graph,
                                 bool chooses_nodes) {
  const network::ColumnRules rules = column_rules(problem.input);
  network::ColumnUse use = network::column_use(graph);
  rules.require_known(use);
  network::doubt_unread_columns(
      graph, {.chooses_nodes = chooses_nodes,
              .has_targets = problem.pairs.index() == 0,
              .has_node_chances = !problem.node_probability.empty(),
              .searches = problem.strategy.index() == 0,
              .has_thresholds = problem.linear_threshold,
              .presumed_probabilities = problem.probability.empty()
                                            ? network::evident_probabilities(graph, rules.mark())
                                            : nullptr});
  return {std::move(use.used), std::move(use.unused)};
}

}  // namespace oddsmith
