#include "read/problem/links.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "read/network/numbers.hpp"
#include "read/problem/load.hpp"
#include "read/table/text.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

using network::Edge;

/// As in "probability (%)" and "p_percent", but not "p at 95%".
bool names_percentages(std::string_view name) {
  const std::size_t sign = name.rfind('%');
  if (sign == std::string_view::npos) return table::folded(name).ends_with("percent");
  const std::string_view before = table::trimmed(name.substr(0, sign));
  return before.empty() || before.back() < '0' || before.back() > '9';
}

}  // namespace

/// The edges' probabilities, as one flag gives them.
class EdgeLinks::Chances {
 public:
  Chances(const std::string& given, const char* flag, network::Graph& graph, table::Decimal mark) {
    if (table::folded(given) == "weightedcascade") {
      arriving_.resize(graph.size());
      for (const Edge& edge : graph.edges) {
        ++arriving_[edge.to];
        if (edge.two_way) ++arriving_[edge.from];
      }
    } else if (const std::optional<double> number =
                   table::parse_number(given, table::Decimal::unknown)) {
      constant_ = *number;
      if (constant_ < 0 || constant_ > 1)
        throw usage_error(fmt::format("{} must be from 0 to 1, not {}", flag, given));
    } else {
      const network::Column& column = graph.edge_columns.require(given, flag, "edges", graph.file);
      numbers_.emplace(graph, column, mark);
      if (!names_percentages(column.name)) return;
      percentages_ = &column;
      graph.notes.push_back("the column " + table::shown(column.name) + " is read as percentages");
    }
  }

  [[nodiscard]] bool differ_by_direction() const { return !arriving_.empty(); }

  [[nodiscard]] double of(const Edge& edge, network::Node into) const {
    if (differ_by_direction()) return 1.0 / arriving_[into];
    if (!numbers_) return constant_;
    const bool scaled = percentages_ != nullptr && !percentages_->cells[edge.row].ends_with('%');
    const double value = numbers_->of(edge) / (scaled ? 100 : 1);
    if (value >= 0 && value <= 1) return value;
    if (scaled) throw numbers_->complaint(edge, "which is no percentage from 0 to 100");
    throw numbers_->complaint(edge,
                              "which is no probability; write one from 0 to 1 or with a % sign, or "
                              "pass a number or weighted-cascade to " FLAG("--probability"));
  }

 private:
  double constant_ = 0;
  std::optional<network::Numbers> numbers_;
  const network::Column* percentages_ = nullptr;
  std::vector<std::uint32_t> arriving_;
};

std::string EdgeLinks::probability_name(const NetworkProblem& problem, network::Graph& graph) {
  if (!problem.probability.empty()) return problem.probability;
  if (graph.edges.empty()) return "0";
  const table::Decimal mark = decimal_mark(problem.input);
  if (const network::Column* column = network::evident_probabilities(graph, mark)) {
    graph.notes.push_back("the probabilities are read from the column " +
                          table::shown(column->name));
    return column->name;
  }
  if (const network::Column* weights = graph.edge_columns.find_any({"weight"})) {
    const Chances chances(weights->name, FLAG("--probability"), graph, mark);
    for (const Edge& edge : graph.edges) static_cast<void>(chances.of(edge, edge.to));
  }
  throw usage_error(
      fmt::format("{} has no evident column of probabilities; pass " FLAG(
                      "--probability") " with a number, the name of a column, or weighted-cascade",
                  graph.file));
}

template <class Visit>
void EdgeLinks::as_written(Visit visit) const {
  Ticker ticker(limits_);
  for (std::uint32_t index = 0; index < graph_.edges.size(); ++index) {
    ticker.tick();
    const Edge& edge = graph_.edges[index];
    const auto add = [&](network::Node from, network::Node to) {
      const double chance = usual_->of(edge, to);
      visit(ItemLink{{to, from, edge.two_way && !splits_},
                     index,
                     task_ == NetworkTask::sparsify ? 0 : chance,
                     reinforced_ ? reinforced_->of(edge, to) : chance});
    };
    add(edge.from, edge.to);
    if (edge.two_way && splits_) add(edge.to, edge.from);
  }
}

EdgeLinks::EdgeLinks(NetworkTask task, const NetworkProblem& problem, network::Graph& graph,
                     const Limits& limits)
    : task_(task), graph_(graph), limits_(limits) {
  const table::Decimal mark = decimal_mark(problem.input);
  usual_ = std::make_unique<Chances>(probability_name(problem, graph), FLAG("--probability"), graph,
                                     mark);
  if (task == NetworkTask::reinforce)
    reinforced_ = std::make_unique<Chances>(problem.reinforced, FLAG("--reinforced"), graph, mark);
  splits_ = usual_->differ_by_direction() || problem.linear_threshold ||
            (reinforced_ && reinforced_->differ_by_direction());
  size_ =
      graph.edges.size() + (splits_ ? std::ranges::count(graph.edges, true, &Edge::two_way) : 0);
  if (problem.linear_threshold) add_up_thresholds();
}

EdgeLinks::~EdgeLinks() = default;

/// Sums a hair over 1 come from rounding the weights, and are scaled down.
void EdgeLinks::add_up_thresholds() {
  arriving_.resize(graph_.size());
  as_written([&](const ItemLink& link) {
    if ((arriving_[link.ends.head] += link.chance) <= 1.001) return;
    throw graph_.error(
        graph_.edges[link.item],
        fmt::format(
            "with this edge, the weights into {} add up to more than 1, which the linear threshold "
            "model does not allow; scale them, or pass " FLAG("--probability weighted-cascade"),
            graph_.phrase(link.ends.head)));
  });
}

void EdgeLinks::for_each(const std::function<void(const ItemLink&)>& visit) {
  std::size_t lowered = 0;
  as_written([&](ItemLink link) {
    if (!arriving_.empty()) link.raised = link.chance /= std::max(1.0, arriving_[link.ends.head]);
    lowered += link.raised < link.chance ? 1 : 0;
    link.raised = std::max(link.raised, link.chance);
    visit(link);
  });
  if (lowered == 0 || std::exchange(is_noted_, true)) return;
  if (lowered == size_) {
    throw usage_error(FLAG("--reinforced") " is below " FLAG(
        "--probability") " on every edge; both are chances that an edge survives");
  }
  graph_.notes.push_back(fmt::format(
      "on {}, " FLAG("--reinforced") " is below the probability, which then stays as it is",
      network::counted(lowered, "edge")));
}

}  // namespace oddsmith
