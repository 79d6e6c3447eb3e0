#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "read/network/formats/formats.hpp"
#include "read/network/formats/matlab.hpp"
#include "read/network/formats/notations.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

constexpr std::array bus_columns{"bus_i", "type", "Pd",     "Qd",   "Gs",   "Bs",  "area",
                                 "Vm",    "Va",   "baseKV", "zone", "Vmax", "Vmin"};
constexpr std::array branch_columns{"fbus",  "tbus",  "r",     "x",      "b",      "rateA", "rateB",
                                    "rateC", "ratio", "angle", "status", "angmin", "angmax"};
constexpr std::size_t bus_type = 1;
constexpr std::size_t bus_load = 2;
constexpr std::size_t generator_status = 7;
constexpr std::size_t generator_limit = 8;
constexpr std::size_t branch_status = 10;
constexpr double isolated_type = 4;

/// Whether a column may say what is connected. It is a number, a range or one of MATPOWER's names.
bool shapes_network(std::string_view matrix, std::string_view column) {
  const std::optional<std::uint64_t> first = whole_number(column.substr(0, column.find(':')));
  const std::optional<std::uint64_t> last = whole_number(column.substr(column.rfind(':') + 1));
  if (first && last) {
    const auto covers = [&](std::size_t at) { return *first <= at + 1 && at + 1 <= *last; };
    if (matrix == "gen") return covers(0) || covers(generator_status);
    return covers(0) || covers(1) || (matrix == "branch" && covers(branch_status));
  }
  const auto holds = [&](const char* part) { return column.find(part) != std::string_view::npos; };
  return table::lower_case(column) == column || holds(":") || holds("STATUS") || holds("_BUS") ||
         column == "BUS_I" || column == "BUS_TYPE";
}

/// What comes before `bus`: mostly "mpc.", and nothing in version 1 of the format.
std::string_view prefix_of(const std::vector<matlab::Assignment>& assignments) {
  std::optional<std::string_view> prefix;
  for (const matlab::Assignment& assignment : assignments) {
    const std::string_view name = assignment.name;
    if (name == "mpc.bus") return "mpc.";
    const std::size_t start = name.find('.') + 1;
    if (name.substr(start) == "bus" && prefix.value_or("").empty()) prefix = name.substr(0, start);
  }
  return prefix.value_or("mpc.");
}

/// A field such as `50/3` as a number, and any other as it is.
std::string worked_out(std::string_view field) {
  const bool is_sum = field.find_first_of("+-*/^(", 1) != std::string_view::npos;
  const std::optional<double> value = is_sum ? matlab::arithmetic_value(field) : std::nullopt;
  return value ? fmt::format("{}", *value) : std::string(field);
}

class CaseReader {
 public:
  CaseReader(const Source& source, const Limits& limits) : ticker_(limits) {
    graph_.file = source.name;
    graph_.says = Graph::Says::undirected;
    graph_.listing = Graph::Listing::distinct_edges;
    graph_.key_columns = {bus_columns[0], branch_columns[0], branch_columns[1]};
    std::vector<matlab::Assignment> assignments = matlab::assignments(source, limits);
    prefix_ = prefix_of(assignments);
    for (matlab::Assignment& assignment : assignments) take(assignment);
  }

  Graph read() && {
    read_buses();
    read_names();
    read_generators();
    read_branches();
    graph_.node_columns.note_use("type");
    graph_.edge_columns.note_use("status");
    return std::move(graph_);
  }

 private:
  using Row = matlab::Row;

  void take(matlab::Assignment& assignment) {
    if (!assignment.name.starts_with(prefix_)) {
      if (!matrices_.empty() && assignment.name == prefix_.substr(0, prefix_.size() - 1))
        note_unread(assignment);
      return;
    }
    const std::string_view name = assignment.name.substr(prefix_.size());
    if (name == "dcline") return note_unread(assignment);
    if (name != "bus" && name != "gen" && name != "branch" && name != "bus_name") return;
    const auto shapes = [&](std::string_view column) { return shapes_network(name, column); };
    if (assignment.columns.empty() && assignment.rows) {
      if (!matrices_.insert_or_assign(name, std::move(*assignment.rows)).second) {
        graph_.notes.push_back(fmt::format("line {} sets {} again, and its last value is read",
                                           assignment.line, assignment.name));
      }
    } else if (name == "bus_name" ||
               (!assignment.columns.empty() && std::ranges::none_of(assignment.columns, shapes))) {
      note_unread(assignment);
    } else {
      throw graph_.error(
          assignment.line,
          fmt::format("this statement may change what {} connects, and code is not run; put the "
                      "values into the matrix, or write the case with MATPOWER's savecase",
                      assignment.name));
    }
  }

  void note_unread(const matlab::Assignment& assignment) {
    graph_.notes.push_back(
        fmt::format("line {} sets {}, which is not read", assignment.line, assignment.name));
  }

  const std::vector<Row>& matrix(const char* name, std::size_t columns) const {
    const auto found = matrices_.find(name);
    if (found == matrices_.end()) {
      throw graph_.error(
          1, fmt::format("there is no matrix {}{}; expected a MATPOWER case", prefix_, name));
    }
    for (const Row& row : found->second) {
      if (row.fields.size() >= columns && row.fields.size() == found->second[0].fields.size())
        continue;
      throw graph_.error(
          row.line,
          fmt::format(
              "this row of {}{} has {} values; all rows need the same number, and at least {}",
              prefix_, name, row.fields.size(), columns));
    }
    return found->second;
  }

  [[nodiscard]] double number(const Row& row, std::size_t column) const {
    const std::string_view text = row.fields[column];
    if (const std::optional<double> value = matlab::arithmetic_value(text)) return *value;
    throw graph_.error(row.line, fmt::format("expected a number in column {}, found {}", column + 1,
                                             table::shown(text)));
  }

  [[nodiscard]] std::string id(const Row& row, std::size_t column) const {
    return fmt::format("{:.15g}", number(row, column));
  }

  [[nodiscard]] Node bus(const Row& row, std::size_t column) const {
    if (const std::optional<Node> node = graph_.find(id(row, column))) return *node;
    throw graph_.error(row.line,
                       fmt::format("there is no bus {} in {}bus", id(row, column), prefix_));
  }

  void read_buses() {
    for (const Row& row : matrix("bus", bus_load + 1)) {
      ticker_.tick();
      const Node node = graph_.new_node(id(row, 0), row.line);
      for (std::size_t i = 1; i < std::min(bus_columns.size(), row.fields.size()); ++i) {
        graph_.node_columns.set(bus_columns[i], node, worked_out(row.fields[i]));
      }
      graph_.node_columns.set("load", node, worked_out(row.fields[bus_load]));
      isolated_.push_back(number(row, bus_type) == isolated_type);
    }
  }

  void read_names() {
    const std::vector<Row>& rows = matrices_["bus_name"];
    const bool across = rows.size() == 1;
    const std::size_t count = across ? rows[0].fields.size() : rows.size();
    for (Node node = 0; node < std::min<std::size_t>(count, graph_.size()); ++node) {
      const std::string name =
          matlab::unquoted(across ? rows[0].fields[node] : rows[node].fields[0]);
      graph_.node_columns.set("label", node, table::trimmed(name));
    }
  }

  void read_generators() {
    std::vector<bool> generates(graph_.size());
    for (const Row& row : matrix("gen", generator_limit + 1)) {
      const Node node = bus(row, 0);
      if (number(row, generator_status) > 0 && number(row, generator_limit) > 0 && !isolated_[node])
        generates[node] = true;
    }
    for (Node node = 0; node < graph_.size(); ++node)
      graph_.node_columns.set("generator", node, generates[node] ? "1" : "0");
  }

  void read_branches() {
    for (const Row& row : matrix("branch", branch_status + 1)) {
      ticker_.tick();
      for (std::size_t i = 2; i < std::min(branch_columns.size(), row.fields.size()); ++i)
        graph_.edge_columns.set(branch_columns[i], graph_.rows, worked_out(row.fields[i]));
      const Edge edge{bus(row, 0), bus(row, 1), graph_.rows++, row.line, true};
      const bool serves =
          number(row, branch_status) != 0 && !isolated_[edge.from] && !isolated_[edge.to];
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
  std::string_view prefix_;
  std::vector<bool> isolated_;
};

}  // namespace

Graph read_matpower(const Source& source, const Limits& limits) {
  return CaseReader(source, limits).read();
}

}  // namespace oddsmith::network
