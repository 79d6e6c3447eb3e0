#include "read/network/lists.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "read/network/columns/columns.hpp"
#include "read/network/columns/words.hpp"
#include "read/network/formats/edge_table.hpp"
#include "read/network/formats/formats.hpp"
#include "read/network/ids.hpp"
#include "read/network/numbers.hpp"
#include "read/table/reader.hpp"
#include "read/table/text.hpp"
#include "support/repeats.hpp"
#include "support/unicode.hpp"

namespace oddsmith::network {
namespace {

std::vector<std::uint32_t> as_set(std::vector<std::uint32_t> items) {
  sort_distinct(items);
  return items;
}

}  // namespace

std::vector<std::string> lists_in(std::string_view text) {
  std::vector<std::string> lists(1);
  bool quoted = false;
  for (const char each : text) {
    quoted ^= each == '"';
    if (each == '\n' && !quoted) {
      lists.emplace_back();
    } else {
      lists.back() += each;
    }
  }
  return lists;
}

std::optional<std::vector<bool>> ListReader::select(std::string_view item, std::string_view flag,
                                                    const Sheet& sheet) const {
  const std::optional<Selector> selector = Selector::parse(item);
  if (!selector) return std::nullopt;
  return selector->select(sheet, flag, rules_.mark(), limits_);
}

std::vector<Node> ListReader::nodes(const std::string& list, std::string_view flag) {
  if (graph_.find(composed(list))) return {finder_.node(list, {})};
  std::vector<Node> found;
  for (const std::string& each : lists_in(list)) add_nodes(each, flag, found);
  return as_set(std::move(found));
}

void ListReader::add_nodes(const std::string& list, std::string_view flag,
                           std::vector<Node>& found) {
  if (graph_.find(composed(list))) return found.push_back(finder_.node(list, {}));
  if (list.starts_with('@')) {
    for (const Node node : nodes(table::read_text(list.substr(1), limits_), flag))
      found.push_back(node);
    return;
  }
  for (std::string item : items_of(list, ',')) {
    const bool named = finder_.find(item).has_value();
    if (!named && table::lower_case(item) == "generators" &&
        graph_.node_columns.find("generator") != nullptr) {
      item = "generator=1";
    }
    if (const auto selected = named ? std::nullopt : select(item, flag, Sheet::of_nodes(graph_))) {
      for (Node node = 0; node < graph_.size(); ++node) {
        if ((*selected)[node]) found.push_back(node);
      }
    } else {
      found.push_back(finder_.node(item, {}, fmt::format("in {}: ", flag)));
    }
  }
}

std::vector<Node> ListReader::nodes(const std::vector<std::string>& names, const Location& where) {
  std::vector<Node> found;
  found.reserve(names.size());
  for (const std::string& name : names) found.push_back(finder_.node(name, where));
  return as_set(std::move(found));
}

void ListReader::add_named(std::string_view cell, const Location& where, std::vector<Node>& found) {
  const std::vector<std::string> words = items_of(cell, table::blanks);
  const auto known = [&](const std::string& word) { return finder_.find(word).has_value(); };
  if (words.empty() || finder_.find(cell) || !std::ranges::all_of(words, known))
    return found.push_back(finder_.node(cell, where));
  for (const std::string& word : words) found.push_back(finder_.node(word, where));
}

std::vector<Node> ListReader::nodes_in(Graph table, std::string_view flag) {
  // A saved plan has ids, if it has its labels in a column of their own.
  const Column* labels = label_column(graph_);
  const Column* saved_labels = table.key_columns[0] == "node" && labels != nullptr
                                   ? table.edge_columns.find_any({"label"})
                                   : nullptr;
  obey_choice(table);
  const Column* weights = graph_.node_columns.find_any({"weight", "weights"});
  if (flag == FLAG("--targets") && (weights == nullptr || !weights->used))
    doubt_target_weights(table);
  finder_.expect_ids(saved_labels != nullptr);
  std::vector<Node> found;
  for (const Edge& row : table.edges) {
    add_named(table.name(row.from), table.place(row), found);
    const std::string_view label = saved_labels != nullptr ? saved_labels->cells[row.row] : "";
    if (label.empty() || label == labels->cells[found.back()]) continue;
    throw table.error(
        row.line,
        fmt::format("{} has the label {} in the network, and {} here; pass " FLAG(
                        "--names") " as when this was saved, or " FLAG("--ignore rows:label"),
                    graph_.phrase(found.back()), table::shown(labels->cells[found.back()]),
                    table::shown(label)));
  }
  finder_.expect_ids(false);
  columns_.add(column_use(table));
  return as_set(std::move(found));
}

std::vector<Node> ListReader::nodes(const Source& file, std::string_view flag) {
  const auto is_node = [&](std::string_view name) { return finder_.find(name).has_value(); };
  if (std::optional<Graph> table = read_node_table(file, is_node, limits_))
    return nodes_in(narrowed(std::move(*table)), flag);
  table::Reader rows(file, limits_);
  std::vector<Node> found;
  while (rows.next()) {
    for (const std::string_view cell : rows.cells()) {
      if (!cell.empty()) add_named(cell, rows.where(), found);
    }
  }
  // A first line with one name, above lines with several, looks like a title.
  for (const std::string_view line : rows.preamble()) {
    if (is_node(table::trimmed(line)))
      found.push_back(finder_.node(table::trimmed(line), {file.name, 1, 1}));
  }
  return as_set(std::move(found));
}

std::optional<EdgeName> ListReader::split_ends(std::string_view item) {
  std::optional<EdgeName> found;
  for (std::size_t at = 1; at + 1 < item.size(); ++at) {
    if (item[at] != '-' && item[at] != ':') continue;
    const std::string_view from = table::trimmed(item.substr(0, at));
    const std::string_view to = table::trimmed(item.substr(at + 1));
    if (!finder_.find(from) || !finder_.find(to)) continue;
    if (found) return std::nullopt;
    found = {std::string(from), std::string(to), {}, {}};
  }
  return found;
}

std::vector<std::uint32_t> ListReader::edges(const std::string& list, std::string_view flag,
                                             bool all_parallel) {
  std::vector<EdgeName> names;
  std::vector<std::string> items;
  for (const std::string& each : lists_in(list)) {
    if (each.starts_with('@') && !split_ends(each)) {
      for (EdgeName& name : edge_names(table::read_text(each.substr(1), limits_)))
        names.push_back(std::move(name));
    } else {
      for (std::string& item : items_of(each, ',')) items.push_back(std::move(item));
    }
  }
  std::vector<std::uint32_t> found;
  for (const std::string& item : items) {
    if (std::optional<EdgeName> name = split_ends(item)) {
      names.push_back(std::move(*name));
    } else if (const std::optional<std::vector<bool>> selected =
                   select(item, flag, Sheet::of_edges(graph_))) {
      for (std::uint32_t edge = 0; edge < selected->size(); ++edge) {
        if ((*selected)[edge]) found.push_back(edge);
      }
    } else {
      throw flag_error(
          fmt::format("in {}: {} is not two nodes with - or : between them; write "
                      "an edge as a-b, or list edges in a file given as @FILE",
                      flag, table::shown(item)));
    }
  }
  for (const std::uint32_t edge : edges(names, all_parallel)) found.push_back(edge);
  return as_set(std::move(found));
}

std::vector<std::uint32_t> ListReader::edges(const std::vector<EdgeName>& names,
                                             bool all_parallel) {
  const Column* circuits = circuit_column(graph_.edge_columns);
  std::set<std::uint32_t> found;
  for (const EdgeName& name : names) {
    finder_.expect_ids(name.row.has_value());
    std::vector<std::uint32_t> fitting = finder_.edges_between(finder_.node(name.from, name.where),
                                                               finder_.node(name.to, name.where));
    finder_.expect_ids(false);
    std::erase_if(fitting, [&](std::uint32_t edge) {
      const std::uint32_t row = graph_.edges[edge].row;
      return (name.row && row + 1 != name.row) ||
             (!name.circuit.empty() && !same_value(circuits->cells[row], name.circuit));
    });
    if (fitting.empty()) {
      throw input_error(
          "UnknownEdge",
          fmt::format("{} has no edge from {} to {}{}; check the names and their order{}",
                      graph_.file, table::shown(name.from), table::shown(name.to),
                      (name.row ? fmt::format(" at row {}", *name.row) : "") +
                          (name.circuit.empty() ? "" : " in circuit " + table::shown(name.circuit)),
                      graph_.out_of_service.empty() ? "" : ", and that it is in service"),
          name.where);
    }
    for (const std::uint32_t edge : fitting) {
      if (found.insert(edge).second && !all_parallel) break;
    }
  }
  return {found.begin(), found.end()};
}

std::vector<std::uint32_t> ListReader::edges(const Source& file, bool all_parallel) {
  return edges(edge_names(file), all_parallel);
}

Graph ListReader::narrowed(Graph table) const {
  rules_.mark_ignored(table.edge_columns, "rows");
  table.drop_edges(rules_.unwanted(Sheet::of_edges(table), "rows", limits_));
  return table;
}

Graph ListReader::table_of_ends(const Source& file) {
  TableLayout layout;
  layout.is_node = [&](std::string_view name) { return finder_.find(name).has_value(); };
  layout.remedy = "call the columns of the two ends from and to";
  return narrowed(read_edge_table(file, layout, limits_));
}

std::vector<EdgeName> ListReader::edge_names(const Source& file) {
  Graph table = table_of_ends(file);
  for (const char* name : {"row", "upgrade"}) {
    if (const Column* column = table.edge_columns.find_any({name}))
      table.edge_columns.use(*column, table.file);
  }
  if (circuit_column(graph_.edge_columns) != nullptr) {
    if (const Column* circuits = circuit_column(table.edge_columns)) circuits->used = true;
  }
  obey_choice(table);
  return names_in(table);
}

std::vector<EdgeName> ListReader::names_in(const Graph& table) {
  const Column* upgrades = table.edge_columns.find_any({"upgrade"});
  const Column* rows = table.edge_columns.find_any({"row"});
  if (rows != nullptr) table.edge_columns.use(*rows, table.file);
  const Column* known = circuit_column(graph_.edge_columns);
  const Column* circuits = known != nullptr ? circuit_column(table.edge_columns) : nullptr;
  if (circuits != nullptr) known->used = circuits->used = true;
  columns_.add(column_use(table));
  std::string room;
  std::vector<EdgeName> names;
  for (const Edge& edge : table.edges) {
    const std::string_view cell = rows != nullptr ? rows->cells[edge.row] : "";
    const std::optional<std::uint64_t> row = whole_number(plain_id(cell, room));
    if (!cell.empty() && !row)
      throw table.error(edge.line, "the row must be a whole number, not " + table::shown(cell));
    names.push_back(
        {std::string(table.name(edge.from)), std::string(table.name(edge.to)), row,
         table.place(edge), std::string(circuits != nullptr ? circuits->cells[edge.row] : ""),
         std::string(upgrades != nullptr ? upgrades->cells[edge.row] : ""), rows != nullptr});
  }
  return names;
}

std::vector<NodePair> ListReader::pairs(const Source& file, const std::string& weight_name) {
  Graph table = table_of_ends(file);
  const Column* column = pair_weights(table, weight_name, graph_);
  obey_choice(table);
  columns_.add(column_use(table));
  std::optional<Numbers> weights;
  if (column != nullptr) weights.emplace(table, *column, rules_.mark());
  std::vector<NodePair> found;
  for (const Edge& edge : table.edges) {
    const double weight = weights ? weights->of(edge) : 1;
    if (weights && weight < 0) throw weights->complaint(edge, "but it must be at least 0");
    found.push_back({finder_.node(table.name(edge.from), table.place(edge)),
                     finder_.node(table.name(edge.to), table.place(edge)), weight});
  }
  return found;
}

std::vector<std::vector<Node>> ListReader::transactions(const Source& file) {
  char separator = table::blanks;
  std::vector<std::pair<int, std::string_view>> lines;
  for (table::Splitter all(file.text, ','); !all.at_end(); all.skip_line()) {
    const std::string_view line = table::trimmed(all.peek());
    if (line.empty() || table::reads_as_comment(line) || table::is_separator_hint(line)) continue;
    lines.emplace_back(all.line(), line);
    const std::size_t at =
        separator == table::blanks ? line.find_first_of(",;\t") : std::string_view::npos;
    if (at != std::string_view::npos) separator = line[at];
  }
  std::vector<std::vector<Node>> found;
  Ticker ticker(limits_);
  for (const auto& [number, line] : lines) {
    ticker.tick();
    found.push_back(
        nodes(finder_.find(line) ? std::vector{std::string(line)} : items_of(line, separator),
              {file.name, number, 1}));
  }
  return found;
}

}  // namespace oddsmith::network
