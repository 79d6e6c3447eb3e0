// The road networks of the Transportation Network Test Problems.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "read/network/columns/words.hpp"
#include "read/network/formats/formats.hpp"
#include "read/table/splitter.hpp"
#include "read/table/text.hpp"
#include "read/table/writer.hpp"

namespace oddsmith::network {
namespace {

/// The fields before the semicolon that ends a row.
Header tntp_fields(std::string_view line, char separator = table::blanks) {
  table::Splitter words(table::trimmed(line.substr(0, line.find(';'))), separator);
  words.split();
  return {words.cells().begin(), words.cells().end()};
}

class TntpReader {
 public:
  TntpReader(const Source& source, const Limits& limits) : text_(source.text), limits_(limits) {
    graph_.file = source.name;
    graph_.says = Graph::Says::directed;
  }

  Graph read() && {
    Ticker ticker(limits_);
    for (table::Splitter lines(text_, ','); !lines.at_end(); lines.skip_line()) {
      ticker.tick();
      const std::string_view line = table::trimmed(lines.peek());
      if (line.starts_with('<')) {
        read_metadata(line, lines.line());
      } else if (line.starts_with('~')) {
        read_header(line.substr(1));
      } else if (const Header fields = tntp_fields(line); !fields.empty()) {
        const bool has_gaps = fields.size() < width_;  // Only tabs show an empty field.
        read_link(has_gaps && line.find('\t') != std::string_view::npos ? tntp_fields(line, '\t')
                                                                        : fields,
                  lines.line());
        if (!tntp_fields(line.substr(std::min(line.find(';'), line.size() - 1) + 1)).empty() &&
            !table::trimmed(line.substr(line.find(';') + 1)).starts_with('~'))
          throw graph_.error(lines.line(), "more follows the semicolon; write one link a line");
      }
    }
    if (const auto links = counts_.find("numberoflinks");
        links != counts_.end() && links->second.value != graph_.rows) {
      throw graph_.error(links->second.line,
                         fmt::format("this line promises {} links, and the file has {}; it may be "
                                     "cut short, or else correct the number",
                                     links->second.value, graph_.rows));
    }
    add_isolated_nodes();
    mark_zones();
    return std::move(graph_);
  }

 private:
  struct Count {
    std::uint64_t value = 0;
    int line = 1;
  };

  void read_metadata(std::string_view text, int line) {
    const std::size_t end = std::min(text.find('>'), text.size() - 1);
    const std::string key = table::folded(text.substr(0, end));
    if (key == "totalodflow")
      throw graph_.error(line, "this file holds trips; pass the one whose name ends in _net.tntp");
    if (!is_among(key, "numberofzones numberofnodes numberoflinks firstthrunode")) return;
    const std::string_view value = table::trimmed(text.substr(end + 1));
    if (value == "-1") return;  // It is not known.
    const std::optional<std::uint64_t> number = whole_number(value);
    if (!number) throw graph_.error(line, "expected a whole number, found " + table::shown(value));
    counts_[key] = {*number, line};
  }

  /// Any other line that starts with a tilde is a comment.
  void read_header(std::string_view text) {
    Header names = tntp_fields(text, '\t');
    std::erase(names, "");
    if (names.size() < 3) names = tntp_fields(text);
    if (graph_.rows == 0 && names.size() > 2 &&
        is_among(table::folded(names[0]), "initnode init tail tailnode from fromnode") &&
        table::folded(names[1]) != "node")
      header_ = std::move(names);
  }

  [[nodiscard]] std::string column_name(std::size_t field) const {
    static constexpr std::array usual{"init_node",      "term_node", "capacity", "length",
                                      "free_flow_time", "b",         "power",    "speed",
                                      "toll",           "link_type"};
    if (field < header_.size()) return header_[field];
    return field < usual.size() ? usual[field] : fmt::format("column{}", field + 1);
  }

  void read_link(const Header& fields, int line) {
    const auto end = [&](std::size_t field) {
      const std::string_view text = field < fields.size() ? std::string_view(fields[field]) : "";
      if (const auto number = whole_number(without_zero_decimals(text)))
        return graph_.node(std::to_string(*number), line);
      throw graph_.error(line, fmt::format("expected the number of a node as field {}, found {}; "
                                           "links are in the file whose name ends in _net.tntp",
                                           field + 1, table::shown(text)));
    };
    const Node from = end(0);
    const Node to = end(1);
    if (graph_.rows == 0) width_ = fields.size();
    if (fields.size() != width_) {
      throw graph_.error(line, fmt::format("this link has {}, and the first has {}; fill in each",
                                           counted(fields.size(), "field"), width_));
    }
    for (std::size_t field = 2; field < width_; ++field)
      graph_.edge_columns.set(column_name(field), graph_.rows, fields[field]);
    graph_.add_edge(from, to, line, false);
  }

  [[nodiscard]] std::uint64_t number_of(Node node) const {
    return whole_number(graph_.name(node)).value_or(0);
  }

  /// They are known only where the nodes are numbered from 1.
  void add_isolated_nodes() {
    const Count count = counts_["numberofnodes"];
    for (Node node = 0; node < graph_.size(); ++node) {
      if (number_of(node) == 0 || number_of(node) > count.value) return;
    }
    const Node linked = graph_.size();
    graph_.add_numbered_nodes(count.value, count.line, limits_);
    if (graph_.size() == linked) return;
    graph_.notes.push_back(fmt::format("line {} declares {} that no link touches", count.line,
                                       counted(graph_.size() - linked, "node")));
  }

  void mark_zones() {
    const std::uint64_t zones = counts_["numberofzones"].value;
    for (Node node = 0; node < graph_.size() && zones > 0; ++node)
      graph_.node_columns.set("zone", node, number_of(node) <= zones ? "1" : "0");
    if (const std::uint64_t first = counts_["firstthrunode"].value; first > 1) {
      graph_.notes.push_back(fmt::format(
          "paths may lead through every node, though the file bars traffic from those below {}",
          first));
    }
  }

  std::string_view text_;
  const Limits& limits_;
  Graph graph_;
  std::map<std::string, Count> counts_;
  Header header_;
  std::size_t width_ = 0;
};

}  // namespace

Graph read_tntp(const Source& source, const Limits& limits) {
  return TntpReader(source, limits).read();
}

Source tntp_nodes_as_table(const Source& source, const Limits& limits) {
  Source table{source.name, ""};
  Ticker ticker(limits);
  bool has_begun = false;
  for (table::Splitter lines(source.text, ','); !lines.at_end(); lines.skip_line()) {
    ticker.tick();
    const std::string_view line = table::trimmed(lines.peek());
    const Header fields = line.starts_with('~') ? Header() : tntp_fields(line);
    if (!fields.empty() && !std::exchange(has_begun, true)) {
      table.text += "node,x,y";
      for (std::size_t i = 3; i < fields.size(); ++i)
        table.text += "," + (whole_number(fields[0]) ? fmt::format("column{}", i + 1) : fields[i]);
      table.text += '\n';
      if (!whole_number(fields[0])) continue;
    }
    table::append_row(table.text, fields);
  }
  return table;
}

}  // namespace oddsmith::network
