#include "read/network/graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "read/table/text.hpp"
#include "support/unicode.hpp"

namespace oddsmith::network {
namespace {

constexpr std::uint64_t max_nodes = 50'000'000;
constexpr std::size_t max_columns = 1000;
constexpr std::uint64_t small_numbers = 1U << 22U;

std::uint64_t hash_of(std::string_view text) { return std::hash<std::string_view>()(text); }

/// `small_numbers` for any other name. An optional would take longer than all the rest.
std::uint64_t small_number(std::string_view name) {
  if (name.empty() || name.size() > 7 || (name[0] == '0' && name.size() > 1)) return small_numbers;
  std::uint64_t number = 0;
  for (const char digit : name) {
    if (digit < '0' || digit > '9') return small_numbers;
    number = 10 * number + (digit - '0');
  }
  return std::min(number, small_numbers);
}

}  // namespace

std::optional<std::uint64_t> whole_number(std::string_view text) {
  if (text.empty() || text.size() > 18) return std::nullopt;
  std::uint64_t number = 0;
  for (const char digit : text) {
    if (digit < '0' || digit > '9') return std::nullopt;
    number = 10 * number + (digit - '0');
  }
  return number;
}

std::string_view without_zero_decimals(std::string_view name) {
  if (!name.ends_with(".0")) return name;
  const std::string_view whole = name.substr(0, name.size() - 2);
  return whole_number(whole) ? whole : name;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

void Strings::set(std::size_t index, std::string_view text) {
  if (index < size()) return;
  if (text_.size() + text.size() > 0xFFFFFFFFU) throw std::bad_alloc();
  ends_.resize(index, static_cast<std::uint32_t>(text_.size()));
  text_ += text;
  ends_.push_back(static_cast<std::uint32_t>(text_.size()));
}

void ColumnUse::add(const std::string& name, bool is_used) {
  std::vector<std::string>& names = is_used ? used : unused;
  if (!name.empty() && std::ranges::find(names, name) == names.end()) names.push_back(name);
}

void ColumnUse::add(const ColumnUse& more) {
  for (const std::string& name : more.used) add(name, true);
  for (const std::string& name : more.unused) add(name, false);
}

const Column* Columns::find(std::string_view given) const {
  const std::string name = composed(given);
  for (auto column = all.rbegin(); column != all.rend(); ++column) {
    if (column->name == name) return &*column;
  }
  const std::size_t mark = name.rfind('#');
  std::uint64_t position =
      mark == std::string::npos ? 0 : whole_number(name.substr(mark + 1)).value_or(0);
  for (auto column = all.begin(); column != all.end() && position > 0; ++column) {
    if (column->name == name.substr(0, mark) && --position == 0) return &*column;
  }
  const std::string key = table::folded(name);
  for (auto column = all.rbegin(); column != all.rend() && !key.empty(); ++column) {
    if (table::folded(column->name) == key) return &*column;
  }
  return nullptr;
}

const Column* Columns::find_any(std::initializer_list<std::string_view> names) const {
  for (const std::string_view name : names) {
    if (const Column* column = find(name); column != nullptr && !column->ignored) return column;
  }
  return nullptr;
}

const Column& Columns::require(std::string_view name, std::string_view flag, std::string_view owner,
                               const std::string& file) const {
  if (const Column* column = find(name)) {
    const bool by_position = name.find('#') != std::string_view::npos && column->name != name;
    if (by_position) column->used = true;
    use(*column, file);
    return *column;
  }
  std::string names;
  for (const Column& column : all) {
    if (!column.name.empty()) names += (names.empty() ? "" : ", ") + table::shown(column.name);
  }
  if (all.size() >= max_columns)
    names = fmt::format("others (of a graph file's attributes, only the first {} are read)",
                        max_columns);
  throw input_error(
      "NetworkError",
      fmt::format("{} names {}, but the {} have {}; a table given with " FLAG("--{}") " can add it",
                  flag, table::shown(name), owner,
                  names.empty() ? "no attributes" : "only " + names, owner),
      {file});
}

void Columns::use(const Column& column, const std::string& file) const {
  if (column.clash > 0) {
    throw input_error(
        "NetworkError",
        fmt::format("this row gives an edge another {} than its row for the way back; pass " FLAG(
                        "--directed") ", or " FLAG("--parallel keep") " if they are two edges",
                    table::shown(column.name)),
        {column.file.empty() ? file : column.file, column.clash, 1});
  }
  const auto rivals = [&](const Column& other) {
    return other.name == column.name && other.file == column.file && !other.ignored &&
           other.cells != column.cells;
  };
  if (!column.used && std::ranges::any_of(all, rivals)) {
    const auto first = std::ranges::find_if(all, [&](const Column& other) {
      return other.name == column.name && other.file == column.file;
    });
    const auto earlier = std::ranges::count(all.begin(), first, column.name, &Column::name);
    throw input_error(
        "NetworkError",
        fmt::format(
            "two columns are called {}; write {} or {} in the flag that names it, or pass " FLAG(
                "--ignore {}") " to go by the last",
            table::shown(column.name), table::shown(fmt::format("{}#{}", column.name, earlier + 1)),
            table::shown(fmt::format("{}#{}", column.name, earlier + 2)),
            table::shown(fmt::format("{}#{}", column.name, earlier + 1))),
        {column.file.empty() ? file : column.file, 1, 1});
  }
  column.used = true;
  column.selected.clear();
}

void Columns::note_use(std::string_view name) const {
  if (const Column* column = name.empty() ? nullptr : find(name)) column->used = true;
}

void Columns::set(std::string_view name, std::size_t index, std::string_view text) {
  const auto matches = [&](std::uint32_t id) { return all[id].name == name; };
  if (all.size() >= max_columns && by_name_.find(hash_of(name), matches) == HashIndex::absent)
    return;
  const std::uint32_t id = by_name_.intern(hash_of(name), all.size(), matches);
  if (id == all.size()) all.push_back({std::string(name)});
  all[id].cells.set(index, text);
}

Node Graph::known(std::string_view name) const {
  const std::uint64_t number = small_number(name);
  if (number < small_numbers)
    return number < by_number_.size() ? by_number_[number] : HashIndex::absent;
  return by_name_.find(hash_of(name), [&](Node old) { return names_[old] == name; });
}

std::optional<Node> Graph::find(std::string_view name) const {
  const Node node = known(name);
  return node == HashIndex::absent ? std::nullopt : std::optional(node);
}

Node Graph::node(std::string_view name, int line) {
  if (const Node old = known(name); old != HashIndex::absent) return old;
  const Node node = size();
  if (const std::uint64_t number = small_number(name); number < small_numbers) {
    if (number >= by_number_.size()) by_number_.resize(number + 1, HashIndex::absent);
    by_number_[number] = node;
  } else {
    by_name_.intern(hash_of(name), node, [](Node) { return false; });
  }
  names_.set(node, name);
  node_lines_.push_back(line);
  return node;
}

Node Graph::new_node(std::string_view given, int line) {
  const std::string name = composed(given);
  if (name.empty()) throw error(line, "this node has no id; give it one");
  if (find(name)) {
    throw error(line,
                fmt::format("a second node has the id {}; give each its own", table::shown(name)));
  }
  return node(name, line);
}

void Graph::add_numbered_nodes(std::uint64_t count, int line, const Limits& limits) {
  if (count > max_nodes) {
    throw error(line, fmt::format("{} nodes are over the limit of {}", count, max_nodes));
  }
  Ticker ticker(limits);
  for (std::uint64_t number = 1; number <= count; ++number) {
    ticker.tick();
    node(std::to_string(number), line);
  }
}

void Graph::drop_edges(const std::vector<bool>& gone) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < gone.size(); ++i) {
    if (!gone[i]) edges[kept++] = edges[i];
  }
  edges.resize(kept);
}

void Graph::rename(const Strings& names) {
  const std::vector<int> lines = std::exchange(node_lines_, {});
  names_ = {};
  by_number_.clear();
  by_name_ = {};
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (find(names[i])) {
      throw error(lines[i],
                  fmt::format("a second node is called {}; give each its own label, or pass " FLAG(
                                  "--names id"),
                              table::shown(names[i])));
    }
    node(names[i], lines[i]);
  }
}

bool Graph::is_directed() const {
  return edges.empty() ? says == Says::directed : !std::ranges::all_of(edges, &Edge::two_way);
}

std::string Graph::phrase(Node node) const { return "node " + table::shown(name(node)); }

std::string Graph::phrase(const Edge& edge) const {
  return fmt::format("the edge from {} to {}", table::shown(name(edge.from)),
                     table::shown(name(edge.to)));
}

}  // namespace oddsmith::network
