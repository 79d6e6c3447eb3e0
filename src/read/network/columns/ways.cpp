#include <fmt/core.h>

#include <algorithm>

#include "read/network/columns/columns.hpp"
#include "read/network/columns/words.hpp"
#include "read/network/formats/table_head.hpp"
#include "read/network/graph.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

// Each serves as the name of a column of yes and no, and as a cell.
constexpr std::string_view one_way_words = "directed oneway unidirectional directional";
constexpr std::string_view two_way_words =
    "undirected twoway bothways bidirectional bidirected bidir bothdirections";
constexpr std::string_view mutual_words = "mutual symmetric reciprocal";

class DirectionColumn {
 public:
  DirectionColumn(const Sheet& sheet, const Column& column)
      : sheet_(sheet), column_(column), key_(gist(column)) {
    names_direction_ = is_among(key_, "direction dir directions directionality flowdirection");
    if (is_among(key_, one_way_words)) {
      if_yes_ = Arrow::forth;
    } else if (is_among(key_, two_way_words) ||
               (is_among(key_, mutual_words) && holds_yes_or_no(sheet, column))) {
      if_yes_ = Arrow::both;
    } else if (holds_any(key_, {"directed", "oneway", "twoway", "bidirection"})) {
      names_direction_ = holds_yes_or_no(sheet, column);
    }
  }

  [[nodiscard]] bool is_one() const {
    if (sheet_.size() == 0 || !is_unread(column_)) return false;
    if (if_yes_ || names_direction_)
      return first_row(sheet_, column_, [](auto cell) { return !cell.empty(); }).has_value();
    const auto spelt_out = [](std::string_view cell) {
      const std::string word = table::folded(cell);
      return is_among(word, one_way_words) || is_among(word, two_way_words);
    };
    return key_ == "type" ? first_row(sheet_, column_, spelt_out).has_value()
                          : spelt_out(sheet_.cell(column_, 0));
  }

  /// Throws: Error for a cell that does not say it.
  [[nodiscard]] std::vector<Arrow> arrows(const Limits& limits) const {
    // Where only the exceptions are marked, as in OpenStreetMap, an empty cell is a no.
    const auto denies = [](std::string_view cell) { return yes_or_no(cell) == false; };
    const bool blank_is_no = if_yes_ && (key_ == "oneway" || !first_row(sheet_, column_, denies));
    std::vector<Arrow> all;
    Ticker ticker(limits);
    for (std::size_t row = 0; row < sheet_.size(); ++row) {
      ticker.tick();
      const std::string_view cell = sheet_.cell(column_, row);
      const std::optional<Arrow> arrow = says(cell.empty() && blank_is_no ? "no" : cell);
      if (!arrow)
        throw question(row, "which does not say which way it leads; write directed or undirected");
      all.push_back(*arrow);
    }
    return all;
  }

  [[nodiscard]] Error question(std::size_t row, std::string_view cause) const {
    return sheet_.question(column_, row,
                           fmt::format("{}, or pass " FLAG("--directed") " or " FLAG(
                                           "--undirected") " for all edges, or {}",
                                       cause, ignore_flag(sheet_, column_)));
  }

 private:
  [[nodiscard]] std::optional<Arrow> says(std::string_view cell) const {
    if (const std::optional<bool> yes = if_yes_ ? yes_or_no(cell) : std::nullopt)
      return *yes == (if_yes_ == Arrow::forth) ? Arrow::forth : Arrow::both;
    if (key_ == "oneway" && cell == "-1") return Arrow::back;
    const std::string word = table::folded(cell);
    if (is_among(word, one_way_words) || is_among(word, "forward forwards forth fwd"))
      return Arrow::forth;
    if (is_among(word, two_way_words) || is_among(word, mutual_words) || word == "both")
      return Arrow::both;
    if (is_among(word, "backward backwards back reverse reversed")) return Arrow::back;
    return cell.size() > 1 ? arrow_of(cell) : std::nullopt;
  }

  const Sheet& sheet_;
  const Column& column_;
  std::string key_;
  std::optional<Arrow> if_yes_;  // Set if its name makes a claim, to which cells say yes or no.
  bool names_direction_ = false;
};

/// Whether the edges that are marked as two-way are each there in both ways, as in OSMnx's graphs.
bool lists_both_ways(const Graph& graph, const std::vector<Arrow>& arrows) {
  std::vector<std::pair<Node, Node>> forth;
  std::vector<std::pair<Node, Node>> back;
  for (std::size_t i = 0; i < arrows.size(); ++i) {
    if (arrows[i] != Arrow::both) continue;
    forth.emplace_back(graph.edges[i].from, graph.edges[i].to);
    back.emplace_back(graph.edges[i].to, graph.edges[i].from);
  }
  std::ranges::sort(forth);
  std::ranges::sort(back);
  return forth == back;
}

}  // namespace

bool has_direction_column(const Graph& graph) {
  const Sheet sheet = Sheet::of_edges(graph);
  return std::ranges::any_of(sheet.columns().all, [&](const Column& column) {
    return DirectionColumn(sheet, column).is_one();
  });
}

void obey_direction_columns(Graph& graph, const Limits& limits) {
  const Sheet sheet = Sheet::of_edges(graph);
  std::vector<Arrow> arrows;
  for (const Column& column : sheet.columns().all) {
    const DirectionColumn direction(sheet, column);
    if (!direction.is_one()) continue;
    sheet.use(column);
    const std::vector<Arrow> own = direction.arrows(limits);
    for (std::size_t row = 0; row < own.size(); ++row) {
      if (!arrows.empty() && own[row] != arrows[row])
        throw direction.question(row, "which is at odds with another column; correct one");
      // Whoever wrote an undirected graph was free to swap the ends of its edges.
      if (graph.says == Graph::Says::undirected && graph.edges[row].two_way &&
          own[row] != Arrow::both)
        throw direction.question(row, "but the network is declared undirected; correct one");
    }
    arrows = own;
  }
  if (arrows.empty()) return;
  const bool stays = graph.says == Graph::Says::directed && lists_both_ways(graph, arrows);
  for (std::size_t row = 0; row < arrows.size(); ++row) {
    Edge& edge = graph.edges[row];
    if (arrows[row] == Arrow::back) std::swap(edge.from, edge.to);
    if (!stays || arrows[row] != Arrow::both) edge.two_way = arrows[row] == Arrow::both;
  }
  graph.direction_note.clear();
  graph.says = graph.is_directed() ? Graph::Says::directed : Graph::Says::undirected;
}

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
