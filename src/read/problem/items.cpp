#include "read/problem/items.hpp"

#include <fmt/core.h>

#include "read/network/formats/edge_table.hpp"
#include "read/table/reader.hpp"
#include "support/repeats.hpp"

namespace oddsmith {

Location row_place(std::string_view flag, std::size_t row) {
  return {fmt::format("<{}>", spelt(flag).substr(2)), static_cast<int>(row) + 1, 1};
}

std::vector<network::Node> nodes_of(const Names& names, std::string_view flag,
                                    network::ListReader& lists) {
  if (const auto* list = std::get_if<std::string>(&names)) return lists.nodes(*list, flag);
  std::vector<std::string> all;
  for (const auto& row : std::get<NameRows>(names)) all.insert(all.end(), row.begin(), row.end());
  return lists.nodes(all, row_place(flag, 0));
}

std::pair<std::uint32_t, std::uint32_t> Items::of_edge(std::uint32_t edge) const {
  if (upgrades.empty()) return {edge, edge < edges ? edge + 1 : edge};
  return {std::ranges::lower_bound(upgrades, edge, {}, &Upgrade::edge) - upgrades.begin(),
          std::ranges::upper_bound(upgrades, edge, {}, &Upgrade::edge) - upgrades.begin()};
}

std::string Items::phrase(std::uint32_t item, const network::Graph& graph) const {
  if (is_node(item)) return graph.phrase(node(item));
  const std::string own = graph.phrase(edge_at(edge(item), graph));
  return upgrades.empty()
             ? own
             : fmt::format("the upgrade {} of {}", table::shown(upgrades[item].name), own);
}

void ItemReader::add_nodes(const std::vector<network::Node>& nodes, const Location& where,
                           Items::Numbers& found) const {
  for (const network::Node node : nodes) {
    if (items_.nodes == 0) {
      throw input_error(
          "UnknownEdge",
          graph_.phrase(node) +
              " is named, but only edges can be chosen here; write one as its two ends",
          where);
    }
    found.push_back(items_.first_node() + node);
  }
}

void ItemReader::add_upgrades(const network::EdgeName& name, bool all, Items::Numbers& found) {
  network::Finder& finder = lists_.finder();
  finder.expect_ids(name.row.has_value());
  const network::Node from = finder.node(name.from, name.where);
  const network::Node to = finder.node(name.to, name.where);
  finder.expect_ids(false);
  Items::Numbers edges;
  for (std::size_t index = 0; index < items_.new_edges.size(); ++index) {
    const network::Edge& edge = items_.new_edges[index];
    const bool fits = (edge.from == from && edge.to == to) ||
                      (edge.two_way && edge.from == to && edge.to == from);
    if (fits && name.row.value_or(edge.row + 1) == edge.row + 1)
      edges.push_back(static_cast<std::uint32_t>(graph_.edges.size() + index));
  }
  if (edges.empty() || (!name.row && !finder.edges_between(from, to).empty())) {
    const Items::Numbers existing = lists_.edges({name}, true);
    edges.insert(edges.begin(), existing.begin(), existing.end());
  }
  std::vector<std::string> offered;
  Items::Numbers fitting;
  for (const std::uint32_t edge : edges) {
    for (auto [item, end] = items_.of_edge(edge); item < end; ++item) {
      offered.push_back(items_.upgrades[item].name);
      if (name.upgrade.empty() || name.upgrade == offered.back()) fitting.push_back(item);
    }
  }
  sort_distinct(offered);
  if (all && (name.upgrade.empty() || !fitting.empty())) {
    found.insert(found.end(), fitting.begin(), fitting.end());
    return;
  }
  if (fitting.empty() || (name.upgrade.empty() && offered.size() > 1)) {
    throw input_error(
        "UnknownEdge",
        fmt::format("the upgrades of the edge from {} to {} are {}{}; name one, as in a-b/NAME or "
                    "in a column called upgrade",
                    table::shown(name.from), table::shown(name.to), network::listed(offered),
                    name.upgrade.empty() ? "" : ", and not " + table::shown(name.upgrade)),
        name.where);
  }
  const auto is_open = [&](std::uint32_t item) {
    return std::ranges::none_of(found, [&](std::uint32_t other) {
      return !items_.is_node(other) && items_.edge(other) == items_.edge(item);
    });
  };
  const auto open = std::ranges::find_if(fitting, is_open);
  found.push_back(open != fitting.end() ? *open : fitting[0]);
}

void ItemReader::add_names(const std::vector<network::EdgeName>& names, bool all,
                           Items::Numbers& found) {
  std::vector<network::EdgeName> plain;
  for (const network::EdgeName& name : names) {
    if (name.from == name.to && items_.nodes > 0) {
      lists_.finder().expect_ids(name.is_saved);
      add_nodes(lists_.nodes(std::vector{name.from}, name.where), name.where, found);
      lists_.finder().expect_ids(false);
    } else if (!items_.upgrades.empty()) {
      add_upgrades(name, all, found);
    } else if (!name.upgrade.empty()) {
      throw input_error("UnknownEdge",
                        "the upgrade " + table::shown(name.upgrade) +
                            " is named, but there are none; pass " FLAG("--upgrades"),
                        name.where);
    } else {
      plain.push_back(name);
    }
  }
  for (const std::uint32_t edge : lists_.edges(plain, all)) {
    if (edge < items_.edges) found.push_back(edge);
    if (edge < items_.edges || all) continue;
    throw input_error(
        "UnknownEdge",
        graph_.phrase(graph_.edges[edge]) +
            " is named, but only nodes can be chosen here; pass " FLAG("--reinforced"),
        plain[0].where);
  }
}

// A list with one pick a line may mix nodes and edges, which no table does.
void ItemReader::add_file(const Source& file, bool all, Items::Numbers& found) {
  if (!has_ends_) return add_nodes(lists_.nodes(file), {file.name}, found);
  std::vector<network::EdgeName> lines;
  bool is_list = items_.nodes > 0 || !items_.upgrades.empty();
  network::Finder& finder = lists_.finder();
  for (table::Splitter rows(file.text,
                            file.text.find(',') != std::string::npos ? ',' : table::blanks);
       is_list && !rows.at_end();) {
    const Location where{file.name, rows.line(), 1};
    rows.split();
    std::vector<std::string> cells(rows.cells().begin(), rows.cells().end());
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    if (cells.empty()) continue;
    const std::size_t slash = cells[0].rfind('/');
    if (cells.size() == 1 && slash != std::string::npos && !finder.find(cells[0])) {
      if (const auto ends = lists_.split_ends(cells[0].substr(0, slash)))
        cells = {ends->from, ends->to, cells[0].substr(slash + 1)};
    }
    if (cells.size() == 1) cells.push_back(cells[0]);
    is_list = cells.size() <= (items_.upgrades.empty() ? 2 : 3) && finder.find(cells[0]) &&
              finder.find(cells[1]);
    lines.push_back({cells[0], cells[1], {}, where, "", cells.size() > 2 ? cells[2] : ""});
  }
  add_names(is_list ? lines : lists_.edge_names(file), all, found);
}

void ItemReader::add_text(const std::string& text, std::string_view flag, bool all,
                          Items::Numbers& found) {
  const std::optional<network::Selector> selector = network::Selector::parse(text);
  const std::size_t slash = text.rfind('/');
  std::optional<network::EdgeName> name = lists_.split_ends(text);
  if (!name && slash != std::string::npos && (name = lists_.split_ends(text.substr(0, slash))))
    name->upgrade = text.substr(slash + 1);
  const bool of_nodes = selector && graph_.edge_columns.find(selector->column) == nullptr;
  if (items_.nodes > 0 && text.starts_with("nodes:")) {
    add_nodes(lists_.nodes(text.substr(6), flag), {}, found);
  } else if (items_.nodes > 0 &&
             (lists_.finder().find(text) || (!name && (of_nodes || !selector)))) {
    add_nodes(lists_.nodes(text, flag), {}, found);
  } else if (name) {
    add_names({*name}, all, found);
  } else {
    std::vector<network::EdgeName> names;
    for (const std::uint32_t index : lists_.edges(text, flag, all)) {
      const network::Edge& edge = graph_.edges[index];
      names.push_back({std::string(graph_.name(edge.from)), std::string(graph_.name(edge.to)),
                       edge.row + 1, graph_.place(edge)});
    }
    add_names(names, all, found);
  }
}

Items::Numbers ItemReader::list(const Names& names, std::string_view flag, bool all) {
  Items::Numbers found;
  const auto* text = std::get_if<std::string>(&names);
  if (names.index() == 0) return found;
  if (!has_ends_) {
    add_nodes(nodes_of(names, flag, lists_), {}, found);
  } else if (text != nullptr && items_.size() == items_.edges) {
    found = lists_.edges(*text, flag, all);
  } else if (text != nullptr) {
    for (const std::string& line : network::lists_in(*text)) {
      if (line.starts_with('@') && !lists_.split_ends(line)) {
        add_file(lists_.file_of(line), all, found);
        continue;
      }
      for (const std::string& item : network::items_of(line, ',')) add_text(item, flag, all, found);
    }
  } else {
    std::vector<network::EdgeName> rows;
    for (std::vector<std::string> row : std::get<NameRows>(names)) {
      if (row.size() == 1 && items_.nodes > 0) row.push_back(row[0]);
      const auto position = row.size() > 2 ? network::whole_number(row[2]) : std::nullopt;
      if (row.size() < 2 || row.size() > 4 || (row.size() > 2 && !row[2].empty() && !position))
        throw usage_error(fmt::format("each row of {} must have two names", flag));
      rows.push_back({row[0], row[1], position, row_place(flag, rows.size()), "",
                      row.size() > 3 ? row[3] : ""});
    }
    add_names(rows, all, found);
  }
  sort_distinct(found);
  return found;
}

}  // namespace oddsmith
