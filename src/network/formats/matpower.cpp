#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <utility>

#include "network/formats/formats.hpp"
#include "table/splitter.hpp"
#include "table/text.hpp"

namespace oddsmith::network {
namespace {

constexpr std::array bus_columns{"bus_i", "type", "Pd",     "Qd",   "Gs",   "Bs",  "area",
                                 "Vm",    "Va",   "baseKV", "zone", "Vmax", "Vmin"};
constexpr std::array branch_columns{"fbus",  "tbus",  "r",     "x",     "b",     "rateA",
                                    "rateB", "rateC", "ratio", "angle", "status"};
constexpr std::size_t bus_type = 1;
constexpr std::size_t bus_load = 2;
constexpr std::size_t generator_status = 7;
constexpr std::size_t generator_limit = 8;
constexpr std::size_t branch_status = 10;
constexpr double isolated_type = 4;

struct Row {
  int line = 0;
  std::vector<std::string_view> fields;
};

class CaseReader {
 public:
  CaseReader(const Source& source, const Limits& limits) : ticker_(limits) {
    graph_.file = source.name;
    graph_.says = Graph::Says::undirected;
    graph_.may_list_twice = false;
    for (table::Splitter lines(source.text, ','); !lines.at_end(); lines.skip_line()) {
      ticker_.tick();
      read_line(table::trimmed(lines.peek()), lines.line());
    }
    if (open_ != nullptr)
      throw graph_.error(opened_at_, "this matrix has no end; the file may be cut short");
  }

  Graph read() && {
    read_buses();
    read_generators();
    read_branches();
    return std::move(graph_);
  }

 private:
  void read_line(std::string_view text, int line) {
    if (text == "%{" || text == "%}") in_comment_ = text == "%{";
    if (in_comment_) return;
    if (open_ == nullptr) {
      text = text.substr(0, text.find('%'));
      const std::size_t equals = text.find('=');
      if (!text.starts_with("mpc.") || equals == std::string_view::npos) return;
      const std::string_view name = table::trimmed(text.substr(4, equals - 4));
      text = table::trimmed(text.substr(equals + 1));
      if (name.find('(') != std::string_view::npos || name == "dcline") {
        graph_.notes.push_back(fmt::format("line {} sets mpc.{}, which is not read", line,
                                           name.substr(0, name.find('('))));
      }
      if (!text.starts_with('[') && !text.starts_with('{')) return;
      open_ = &(matrices_[name] = {Row()});
      opened_at_ = line;
      text.remove_prefix(1);
    }
    read_fields(text, line);
  }

  void read_fields(std::string_view text, int line) {
    const auto end_row = [&] {
      if (!open_->back().fields.empty()) open_->emplace_back();
    };
    while (!text.empty() && text[0] != '%') {
      if (text.starts_with("...")) return;
      if (text[0] == ']' || text[0] == '}') {
        end_row();
        return std::exchange(open_, nullptr)->pop_back();
      }
      const bool quoted = text[0] == '\'';
      const std::size_t length = quoted ? text.find('\'', 1) : text.find_first_of(" \t,;]}%");
      if (text[0] == ';') end_row();
      if (length > 0) {
        open_->back().line = line;
        open_->back().fields.push_back(text.substr(0, length).substr(quoted ? 1 : 0));
      }
      text.remove_prefix(std::min(length, text.size() - 1) +
                         (quoted || length == 0 || length >= text.size() ? 1 : 0));
    }
    end_row();
  }

  const std::vector<Row>& matrix(const char* name, std::size_t columns) {
    const auto found = matrices_.find(name);
    if (found == matrices_.end()) {
      throw graph_.error(
          1, fmt::format("there is no matrix mpc.{}; expected a MATPOWER case of version 2", name));
    }
    for (const Row& row : found->second) {
      if (row.fields.size() >= columns && row.fields.size() == found->second[0].fields.size())
        continue;
      throw graph_.error(
          row.line,
          fmt::format(
              "this row of mpc.{} has {} values; all rows need the same number, and at least {}",
              name, row.fields.size(), columns));
    }
    return found->second;
  }

  [[nodiscard]] double number(const Row& row, std::size_t column) const {
    const std::string_view text = row.fields[column];
    double value = 0;
    if (std::from_chars(text.begin(), text.end(), value).ptr == text.end()) return value;
    throw graph_.error(row.line, fmt::format("expected a number in column {}, found {}", column + 1,
                                             table::shown(text)));
  }

  [[nodiscard]] std::string id(const Row& row, std::size_t column) const {
    return fmt::format("{:.15g}", number(row, column));
  }

  [[nodiscard]] Node bus(const Row& row, std::size_t column) const {
    if (const std::optional<Node> node = graph_.find(id(row, column))) return *node;
    throw graph_.error(row.line, fmt::format("there is no bus {} in mpc.bus", id(row, column)));
  }

  void read_buses() {
    const std::vector<Row>& names = matrices_["bus_name"];
    for (const Row& row : matrix("bus", bus_load + 1)) {
      const Node node = graph_.new_node(id(row, 0), row.line);
      for (std::size_t i = 1; i < std::min(bus_columns.size(), row.fields.size()); ++i) {
        graph_.node_columns.set(bus_columns[i], node, row.fields[i]);
      }
      graph_.node_columns.set("load", node, row.fields[bus_load]);
      if (node < names.size())
        graph_.node_columns.set("label", node, table::trimmed(names[node].fields[0]));
      isolated_.push_back(number(row, bus_type) == isolated_type);
    }
  }

  void read_generators() {
    std::vector<bool> generates(graph_.size());
    for (const Row& row : matrix("gen", generator_limit + 1)) {
      const Node node = bus(row, 0);
      if (number(row, generator_status) > 0 && number(row, generator_limit) > 0)
        generates[node] = true;
    }
    for (Node node = 0; node < graph_.size(); ++node)
      graph_.node_columns.set("generator", node, generates[node] ? "1" : "0");
  }

  void read_branches() {
    for (const Row& row : matrix("branch", branch_status + 1)) {
      ticker_.tick();
      for (std::size_t i = 2; i < branch_columns.size(); ++i)
        graph_.edge_columns.set(branch_columns[i], graph_.rows, row.fields[i]);
      const Edge edge{bus(row, 0), bus(row, 1), graph_.rows++, row.line, true};
      const bool serves =
          number(row, branch_status) > 0 && !isolated_[edge.from] && !isolated_[edge.to];
      (serves ? graph_.edges : graph_.out_of_service).push_back(edge);
    }
    if (const std::size_t count = graph_.out_of_service.size(); count > 0) {
      graph_.notes.push_back(
          fmt::format("left out {} branch{} out of service", count, count == 1 ? "" : "es"));
    }
  }

  Graph graph_;
  Ticker ticker_;
  std::map<std::string_view, std::vector<Row>> matrices_;
  std::vector<Row>* open_ = nullptr;  // The matrix being read. Its last row is the unfinished one.
  int opened_at_ = 0;
  bool in_comment_ = false;
  std::vector<bool> isolated_;
};

}  // namespace

Graph read_matpower(const Source& source, const Limits& limits) {
  return CaseReader(source, limits).read();
}

}  // namespace oddsmith::network
