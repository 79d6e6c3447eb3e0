#include "read/network/join.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <span>
#include <tuple>

#include "read/network/columns/words.hpp"
#include "read/table/text.hpp"
#include "support/repeats.hpp"

namespace oddsmith::network {
namespace {

using Run = std::span<const std::uint32_t>;

std::tuple<Node, Node, bool> ends(const Edge& edge) {
  const bool turned = edge.two_way && edge.to < edge.from;
  return {turned ? edge.to : edge.from, turned ? edge.from : edge.to, edge.two_way};
}

/// Equal for cells that hold the same number, however it is written.
std::uint64_t fingerprint(const Column* column, const Edge& edge) {
  if (column == nullptr) return 0;
  const std::string_view cell = column->cells[edge.row];
  const std::optional<double> value = table::parse_number(cell, table::Decimal::unknown);
  return value ? std::bit_cast<std::uint64_t>(*value) : std::hash<std::string_view>()(cell);
}

/// The edges that join the same nodes in the same way, as runs of positions in file order.
class Runs {
 public:
  Runs(const Graph& graph, const Limits& limits)
      : edges_(graph.edges), limits_(limits), order_(edges_.size()) {
    std::vector<std::uint32_t> starts(graph.size() + 2);
    for (const Edge& edge : edges_) ++starts[std::get<0>(ends(edge)) + 2];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<std::uint64_t> keys(edges_.size());
    Ticker ticker(limits);
    for (std::uint32_t i = 0; i < edges_.size(); ++i) {
      ticker.tick();
      const auto [first, second, two_way] = ends(edges_[i]);
      keys[starts[first + 1]++] = (2 * std::uint64_t{second} + (two_way ? 1 : 0)) << 32U | i;
    }
    for (Node node = 0; node < graph.size(); ++node) {
      ticker.tick();
      std::sort(keys.begin() + starts[node], keys.begin() + starts[node + 1]);
      for (std::uint32_t at = starts[node]; at < starts[node + 1]; ++at) {
        order_[at] = static_cast<std::uint32_t>(keys[at]);
        if (at == starts[node] || keys[at] >> 32U != keys[at - 1] >> 32U) firsts_.push_back(at);
      }
    }
    firsts_.push_back(static_cast<std::uint32_t>(order_.size()));
  }

  /// Stops, and returns false, once `visit` does.
  template <class Visit>
  bool all(Visit visit) const {
    Ticker ticker(limits_);
    for (std::size_t i = 0; i + 1 < firsts_.size(); ++i) {
      ticker.tick();
      if (!visit(Run(order_).subspan(firsts_[i], firsts_[i + 1] - firsts_[i]))) return false;
    }
    return true;
  }

 private:
  const std::vector<Edge>& edges_;
  const Limits& limits_;
  std::vector<std::uint32_t> order_;
  std::vector<std::uint32_t> firsts_;
};

void require_alike_each_way(const Graph& graph, const Column& column, Run run) {
  if (run.size() < 2) return;
  const Edge& first = graph.edges[run[0]];
  const Edge* reversed = nullptr;
  std::vector<std::uint64_t> forth;
  std::vector<std::uint64_t> back;
  for (const std::uint32_t index : run) {
    const Edge& edge = graph.edges[index];
    if (edge.from != first.from && reversed == nullptr) reversed = &edge;
    (edge.from == first.from ? forth : back).push_back(fingerprint(&column, edge));
  }
  for (auto* values : {&forth, &back}) {
    sort_distinct(*values);
  }
  if (reversed == nullptr || forth == back) return;
  throw graph.error(*reversed,
                    fmt::format("{} has another probability than the way back ({}), but nothing "
                                "says that it is directed; pass " FLAG("--directed") ", or " FLAG(
                                    "--undirected") " if these are parallel edges",
                                graph.phrase(*reversed), graph.line_of(first)));
}

std::uint64_t fingerprint(const std::vector<const Column*>& columns, const Edge& edge) {
  std::uint64_t sum = 0;
  for (const Column* column : columns) sum = mix(mix(sum, 1), fingerprint(column, edge));
  return sum;
}

/// Decides which rows with the same ends are one edge, and asks where they could be one or two.
class RepeatJudge {
 public:
  RepeatJudge(Graph& graph, const Tidying& tidying, const Runs& runs)
      : graph_(graph), runs_(runs), in_use_(tidying.others), dropped_(graph.edges.size()) {
    in_use_.push_back(tidying.probabilities);
    in_use_.push_back(circuit_column(graph.edge_columns));
    for (const Column& column : graph.edge_columns.all) {
      if (column.ignored || is_row_index(column)) continue;
      // A graph format may give each of its entries an id, whatever that stands for.
      if (graph.listing == Listing::rows || column.name != "id") all_.push_back(&column);
    }
  }

  /// Returns whether the rows were halved.
  bool judge() && {
    const bool doubled = graph_.listing == Listing::edges_or_doubled && halves(false);
    const bool halved = doubled || halves(true);
    if (graph_.listing != Listing::counted_rows) require_distinct_rows(halved);
    if (!halved) return false;
    for (Column& column : graph_.edge_columns.all) note_clash(column);
    graph_.drop_edges(dropped_);
    graph_.notes.push_back(
        fmt::format("every {}edge is listed twice, so {} rows are read as {}; " FLAG(
                        "--parallel keep") " takes them as parallel edges",
                    graph_.is_directed() ? "two-way " : "", dropped_.size(),
                    counted(graph_.edges.size(), "edge")));
    return true;
  }

 private:
  using Listing = Graph::Listing;
  using RowPair = std::pair<const Edge*, const Edge*>;

  [[nodiscard]] bool runs_back(Run run, std::uint32_t index) const {
    return graph_.edges[index].from != graph_.edges[run[0]].from;
  }

  /// Whether all two-way rows pair off, each with one that runs back or else with its copy.
  bool halves(bool by_way_back) {
    bool any = false;
    const bool all = runs_.all([&](Run run) {
      if (!graph_.edges[run[0]].two_way) return true;
      if (run.size() % 2 != 0) return false;
      any = true;
      std::map<std::uint64_t, int> unpaired;
      for (const std::uint32_t index : run) {
        int& open = unpaired[fingerprint(in_use_, graph_.edges[index])];
        dropped_[index] = by_way_back ? runs_back(run, index) : open > 0;
        open += dropped_[index] ? -1 : 1;
      }
      return std::ranges::all_of(unpaired, [](const auto& each) { return each.second == 0; });
    });
    return any && all;
  }

  /// Halving loses a value that only the dropped rows of an edge have, so the column is in doubt.
  void note_clash(Column& column) const {
    runs_.all([&](Run run) {
      const auto cell = [&](std::uint32_t index) { return column.cells[graph_.edges[index].row]; };
      std::uint64_t balance = 0;
      for (const std::uint32_t index : run) {
        if (!graph_.edges[index].two_way || (run.size() == 2 && cell(run[0]) == cell(run[1])))
          break;
        const std::uint64_t value = mix(1, fingerprint(&column, graph_.edges[index]));
        balance += dropped_[index] ? -value : value;
      }
      if (balance != 0) column.clash = graph_.edges[run.back()].line;
      return balance == 0;
    });
  }

  /// Two rows that agree in the columns, and run the same way or opposite ways.
  [[nodiscard]] std::optional<RowPair> alike(Run run, const std::vector<const Column*>& columns,
                                             bool opposite) const {
    std::map<std::pair<std::uint64_t, bool>, const Edge*> seen;
    for (const std::uint32_t index : run) {
      const Edge& edge = graph_.edges[index];
      const std::uint64_t key = fingerprint(columns, edge);
      const auto earlier = seen.find({key, runs_back(run, index) != opposite});
      if (earlier != seen.end()) return RowPair(earlier->second, &edge);
      seen.emplace(std::pair(key, runs_back(run, index)), &edge);
    }
    return std::nullopt;
  }

  void require_distinct_rows(bool halved) const {
    const bool is_table = graph_.listing == Listing::rows;
    const bool declared = graph_.says != Graph::Says::nothing;
    std::optional<RowPair>
        unexplained;  // Opposite rows that differ, but perhaps only by direction.
    std::ptrdiff_t parallel_lead = 0;
    runs_.all([&](Run run) {
      if (run.size() < 2 || (halved && graph_.edges[run[0]].two_way)) return true;
      if (const auto copies = is_table ? alike(run, all_, false) : std::nullopt)
        throw same_way(*copies);
      if (const auto mirrored = alike(run, all_, true)) throw opposite_ways(*mirrored);
      if (!is_table) return true;
      const auto opposite = alike(run, declared ? in_use_ : std::vector<const Column*>(), true);
      parallel_lead += opposite ? -1 : 1;
      if (!unexplained) unexplained = opposite;
      return true;
    });
    // In a table whose repeats are mostly parallel edges for sure, some have their ends swapped.
    if (unexplained && parallel_lead < 0) throw opposite_ways(*unexplained);
  }

  [[nodiscard]] Error same_way(RowPair rows) const {
    return graph_.error(
        *rows.second,
        fmt::format("{} is listed again ({}), with nothing to tell the two apart; "
                    "pass " FLAG("--parallel keep") " if such rows are parallel edges, "
                                                    "or " FLAG("--parallel merge") " if they "
                                                                                   "are one",
                    graph_.phrase(*rows.second), graph_.line_of(*rows.first)));
  }

  [[nodiscard]] Error opposite_ways(RowPair rows) const {
    return graph_.error(
        *rows.second,
        fmt::format(
            "{} is also listed the other way ({}), but not every edge has such a twin that agrees "
            "in every column in use; pass " FLAG("--directed") " if each row leads one way, " FLAG(
                "--parallel merge") " if such rows are one edge, or " FLAG("--parallel keep") " if "
                                                                                              "they"
                                                                                              " are"
                                                                                              " tw"
                                                                                              "o",
            graph_.phrase(*rows.second), graph_.line_of(*rows.first)));
  }

  Graph& graph_;
  const Runs& runs_;
  std::vector<const Column*> in_use_;  // With those that number circuits.
  std::vector<const Column*> all_;
  std::vector<bool> dropped_;
};

bool merge(Graph& graph, const Runs& runs) {
  std::vector<bool> dropped(graph.edges.size());
  runs.all([&](Run run) {
    for (const std::uint32_t index : run.subspan(1)) dropped[index] = true;
    return true;
  });
  graph.drop_edges(dropped);
  const std::size_t merged = dropped.size() - graph.edges.size();
  if (merged > 0) {
    graph.notes.push_back(
        fmt::format("merged {} into the first row with the same ends, whose values count",
                    counted(merged, "repeated row")));
  }
  return merged > 0;
}

void note_parallel_edges(Graph& graph, const Runs& runs) {
  std::size_t repeats = 0;
  runs.all([&](Run run) {
    repeats += run.size() - 1;
    return true;
  });
  if (repeats == 0) return;
  graph.notes.push_back(fmt::format(
      "kept {} as parallel to an earlier edge; " FLAG("--parallel merge") " drops such rows",
      counted(repeats, "repeated row")));
}

}  // namespace

Repeated tidy(Graph& graph, const Tidying& tidying, const Limits& limits) {
  const auto loops =
      std::erase_if(graph.edges, [](const Edge& edge) { return edge.from == edge.to; });
  if (loops > 0) graph.notes.push_back("dropped " + counted(loops, "self loop"));
  if (graph.edges.empty()) return Repeated::kept;

  const Runs runs(graph, limits);
  if (graph.says == Graph::Says::nothing && tidying.probabilities != nullptr) {
    runs.all([&](Run run) {
      require_alike_each_way(graph, *tidying.probabilities, run);
      return true;
    });
  }
  if (tidying.repeats == Repeats::merge)
    return merge(graph, runs) ? Repeated::merged : Repeated::kept;
  if (tidying.repeats == Repeats::keep) return Repeated::kept;
  if (graph.listing != Graph::Listing::distinct_edges && RepeatJudge(graph, tidying, runs).judge())
    return Repeated::halved;
  note_parallel_edges(graph, runs);
  return Repeated::kept;
}

}  // namespace oddsmith::network
