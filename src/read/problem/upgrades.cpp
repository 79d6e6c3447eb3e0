#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "read/network/columns/words.hpp"
#include "read/network/formats/edge_table.hpp"
#include "read/problem/chances.hpp"
#include "read/problem/items.hpp"
#include "read/table/writer.hpp"

namespace oddsmith {
namespace {

/// An edge's coin has a table of all their combinations.
constexpr std::ptrdiff_t most_upgrades_of_an_edge = 8;

class UpgradeReader {
 public:
  UpgradeReader(network::Graph table, std::span<const Scenario> scenarios, table::Decimal mark,
                network::ListReader& lists, Items& items)
      : table_(std::move(table)),
        lists_(lists),
        graph_(lists.finder().graph()),
        items_(items),
        names_(column("name")),
        costs_(table_, column("cost"), mark),
        is_new_(table_.edge_columns.find_any({"new"})) {
    if (is_new_ != nullptr) table_.edge_columns.use(*is_new_, table_.file);
    const bool has_own = std::ranges::any_of(scenarios, [&](const Scenario& each) {
      return !each.name.empty() && table_.edge_columns.find("probability_" + each.name) != nullptr;
    });
    // Such a column is likelier to be a misspelt scenario's than to mean nothing.
    for (const network::Column& other : table_.edge_columns.all) {
      if (!has_own && !scenarios[0].name.empty() &&
          table::lower_case(other.name).starts_with("probability_")) {
        throw table_.error(1, fmt::format("the column {} is that of no scenario; mend its name, "
                                          "or give it one that does not start with probability_",
                                          table::shown(other.name)));
      }
    }
    for (const Scenario& each : scenarios) {
      const std::string name = has_own ? "probability_" + each.name : "probability";
      chances_.emplace_back(column(name).name, FLAG("--upgrades"), false, table_, mark);
    }
  }

  void read(const Limits& limits) {
    network::obey_choice(table_);
    network::doubt_service(network::Sheet::of_edges(table_));
    if (table_.edges.empty()) throw table_.error(1, "there is no upgrade in this table");
    const std::vector<network::EdgeName> ends = lists_.names_in(table_);
    std::map<std::pair<Items::Numbers, std::string_view>, std::vector<const network::Edge*>> alike;
    Ticker ticker(limits);
    for (std::size_t index = 0; index < ends.size(); ++index) {
      ticker.tick();
      const network::Edge& row = table_.edges[index];
      const std::string_view name = names_.cells[row.row];
      if (name.empty()) throw table_.error(row.line, "this upgrade has no name; give it one");
      alike[{is_new(row) ? Items::Numbers{new_edge(ends[index])} : existing(ends[index]), name}]
          .push_back(&row);
    }
    for (const auto& [key, rows] : alike) add(key.first, key.second, rows);
    const auto strength = [](const Upgrade& each) {
      return std::tuple(each.edge, std::accumulate(each.chances.begin(), each.chances.end(), 0.0),
                        -each.cost);
    };
    std::ranges::stable_sort(items_.upgrades, {}, strength);
  }

 private:
  const network::Column& column(const std::string& name) {
    const network::Column* found = table_.edge_columns.find(name);
    if (found == nullptr) {
      std::vector<std::string> all;
      for (const network::Column& each : table_.edge_columns.all) all.push_back(each.name);
      throw table_.error(
          1,
          fmt::format("a table of upgrades needs a column {}, but beside its ends this one has {}",
                      table::shown(name), network::listed(all)));
    }
    table_.edge_columns.use(*found, table_.file);
    return *found;
  }

  [[nodiscard]] bool is_new(const network::Edge& row) const {
    const std::string_view cell = is_new_ != nullptr ? is_new_->cells[row.row] : "";
    const std::optional<bool> answer =
        table::folded(cell) == "new" ? true : network::yes_or_no(cell);
    if (cell.empty() || answer) return answer.value_or(false);
    throw table_.error(
        row.line, "the column 'new' has " + table::shown(cell) + " in this row; write yes or no");
  }

  Items::Numbers existing(const network::EdgeName& name) {
    network::Finder& finder = lists_.finder();
    if (finder.edges_between(finder.node(name.from, name.where), finder.node(name.to, name.where))
            .empty()) {
      throw input_error(
          "UnknownEdge",
          fmt::format(
              "{} has no edge in service from {} to {} to upgrade; check the names and "
              "their order, leave the row out, or put yes in a column 'new' if it is to be built",
              graph_.file, table::shown(name.from), table::shown(name.to)),
          name.where);
    }
    return lists_.edges({name}, true);
  }

  /// Rows with the same ends are ways to build one edge.
  std::uint32_t new_edge(const network::EdgeName& name) {
    const network::Node from = lists_.finder().node(name.from, name.where);
    const network::Node to = lists_.finder().node(name.to, name.where);
    if (from == to || graph_.is_idle(from) || graph_.is_idle(to))
      throw input_error("UnknownEdge", "a new edge must join two nodes that are in service",
                        name.where);
    const auto count = static_cast<std::uint32_t>(items_.new_edges.size());
    const std::pair<network::Node, network::Node> key =
        is_directed_ || from < to ? std::pair(from, to) : std::pair(to, from);
    const auto [entry, is_first] = built_.emplace(key, count);
    if (is_first)
      items_.new_edges.push_back({from, to, graph_.rows + count, name.where.line, !is_directed_});
    return static_cast<std::uint32_t>(graph_.edges.size()) + entry->second;
  }

  /// Of parallel edges, each has a row of its own, in their order, or one row is for all.
  void add(const Items::Numbers& edges, std::string_view name,
           const std::vector<const network::Edge*>& rows) {
    const auto again = [&](const network::Edge& row) {
      return table_.error(row.line, fmt::format("the upgrade {} is listed again for these ends; "
                                                "list it once, or once for each parallel edge",
                                                table::shown(name)));
    };
    if (rows.size() > 1 && rows.size() != edges.size()) throw again(*rows.back());
    for (std::size_t index = 0; index < edges.size(); ++index) {
      const network::Edge& row = *rows[rows.size() > 1 ? index : 0];
      std::vector<std::string_view>& known = names_of_[edges[index]];
      if (std::ranges::count(known, name) > 0) throw again(row);
      known.push_back(name);
      if (std::ssize(known) > most_upgrades_of_an_edge)
        throw table_.error(row.line,
                           fmt::format("an edge may have at most {} upgrades; leave some out",
                                       most_upgrades_of_an_edge));
      Upgrade& upgrade = items_.upgrades.emplace_back(
          Upgrade{edges[index], std::string(name), cost_of(costs_, row, "leave the row out"), {}});
      for (const StatedChances& chances : chances_)
        upgrade.chances.push_back(chances.of(row, row.to));
    }
  }

  network::Graph table_;
  network::ListReader& lists_;
  const network::Graph& graph_;
  Items& items_;
  const network::Column& names_;
  network::Numbers costs_;
  const network::Column* is_new_;
  bool is_directed_ = graph_.is_directed();
  std::vector<StatedChances> chances_;
  std::map<std::pair<network::Node, network::Node>, std::uint32_t> built_;
  std::map<std::uint32_t, std::vector<std::string_view>> names_of_;  // By edge.
};

}  // namespace

void read_upgrades(const Names& given, std::span<const Scenario> scenarios, table::Decimal mark,
                   network::ListReader& lists, Items& items, const Limits& limits) {
  Source source{"<upgrades>", {}};
  if (const auto* path = std::get_if<std::string>(&given)) {
    source = table::read_text(*path, limits);
  } else {
    for (const std::vector<std::string>& row : std::get<NameRows>(given))
      table::append_row(source.text, row);
  }
  UpgradeReader(lists.table_of_ends(source), scenarios, mark, lists, items).read(limits);
}

}  // namespace oddsmith
