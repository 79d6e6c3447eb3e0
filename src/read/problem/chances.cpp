#include "read/problem/chances.hpp"

#include <fmt/core.h>

#include "support/error.hpp"

namespace oddsmith {
namespace {

/// As in "probability (%)" and "p_percent", but not "p at 95%".
bool names_percentages(std::string_view name) {
  const std::size_t sign = name.rfind('%');
  if (sign == std::string_view::npos) return table::folded(name).ends_with("percent");
  const std::string_view before = table::trimmed(name.substr(0, sign));
  return before.empty() || before.back() < '0' || before.back() > '9';
}

}  // namespace

StatedChances::StatedChances(const std::string& given, const char* flag, bool of_nodes,
                             network::Graph& graph, table::Decimal mark) {
  if (!of_nodes && table::folded(given) == "weightedcascade") {
    arriving_.resize(graph.size());
    for (const network::Edge& edge : graph.edges) {
      ++arriving_[edge.to];
      if (edge.two_way) ++arriving_[edge.from];
    }
  } else if (const auto number = table::parse_number(given, table::Decimal::unknown)) {
    constant_ = *number;
    if (constant_ < 0 || constant_ > 1)
      throw usage_error(fmt::format("{} must be from 0 to 1, not {}", flag, given));
  } else {
    const network::Column& column =
        (of_nodes ? graph.node_columns : graph.edge_columns)
            .require(given, flag, of_nodes ? "nodes" : "edges", graph.file);
    numbers_.emplace(graph, column, mark);
    if (flag == std::string_view(FLAG("--probability")))
      remedy_ += ", or pass a number or weighted-cascade to " FLAG("--probability");
    if (!names_percentages(column.name)) return;
    percentages_ = &column;
    graph.notes.push_back("the column " + table::shown(column.name) + " is read as percentages");
  }
}

std::string probability_name(const std::string& given, network::Graph& graph, table::Decimal mark) {
  if (!given.empty()) return given;
  if (graph.edges.empty()) return "0";
  if (const network::Column* column = network::evident_probabilities(graph, mark)) {
    graph.notes.push_back("the probabilities are read from the column " +
                          table::shown(column->name));
    return column->name;
  }
  if (const network::Column* weights = graph.edge_columns.find_any({"weight"})) {
    const StatedChances chances(weights->name, FLAG("--probability"), false, graph, mark);
    for (const network::Edge& edge : graph.edges) static_cast<void>(chances.of(edge, edge.to));
  }
  throw usage_error(
      fmt::format("{} has no evident column of probabilities; pass " FLAG(
                      "--probability") " with a number, the name of a column, or weighted-cascade",
                  graph.file));
}

}  // namespace oddsmith
