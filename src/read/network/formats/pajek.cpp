#include <fmt/core.h>

#include <array>
#include <map>
#include <utility>

#include "read/network/formats/formats.hpp"
#include "read/network/formats/notations.hpp"
#include "read/network/formats/records.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

class PajekReader {
 public:
  PajekReader(const Source& source, const Limits& limits)
      : records_(graph_, source.text, limits), limits_(limits) {
    graph_.file = source.name;
    graph_.listing = Graph::Listing::edges_or_doubled;
  }

  Graph read() && {
    while (records_.next()) {
      if (records_[0].starts_with('*')) {
        start_section();
      } else if (section_ == "*vertices") {
        read_vertex();
      } else if (section_ == "*arcs" || section_ == "*edges") {
        read_edge();
      } else if (section_.ends_with("list")) {
        for (std::size_t field = 1; field < records_.size(); ++field) add_edge(field);
      } else {
        throw graph_.error(records_.line(),
                           "expected a line such as '*Vertices 10' before this one");
      }
    }
    for (const auto& [node, fields] : vertices_) {
      graph_.node_columns.set("label", node, without_entities(fields[0]));
      if (!table::parse_number(fields[1], table::Decimal::point)) continue;
      graph_.node_columns.set("x", node, fields[1]);
      graph_.node_columns.set("y", node, fields[2]);
    }
    if (relations_.size() > 1) {
      graph_.notes.push_back(
          fmt::format("the edges of {} relations are read as one network; their attribute "
                      "'relation' tells them apart",
                      relations_.size()));
    }
    graph_.says = graph_.is_directed() ? Graph::Says::directed : Graph::Says::undirected;
    return std::move(graph_);
  }

 private:
  void start_section() {
    section_ = table::lower_case(records_[0]);
    if (section_ == "*vertices" && graph_.size() == 0) {
      return graph_.add_numbered_nodes(records_.count(1), records_.line(), limits_);
    }
    if (section_ == "*network") return;
    for (const char* known : {"*arcs", "*edges", "*arcslist", "*edgeslist"}) {
      if (section_ == known) return start_relation();
    }
    throw graph_.error(
        records_.line(),
        fmt::format("the section {} is not read; save one network alone, with *Arcs or *Edges",
                    table::shown(records_[0])));
  }

  /// As in `*Arcs :2 "dislikes"`. Later sections may give the number alone.
  void start_relation() {
    relation_.clear();
    if (!records_[1].starts_with(':')) return;
    const std::size_t name = records_[1].size() == 1 ? 3 : 2;
    const std::string number(name == 3 ? records_[2] : records_[1].substr(1));
    relation_ =
        relations_.emplace(number, records_[name].empty() ? number : records_[name]).first->second;
  }

  void note_time_intervals() {
    const std::string_view last = records_[records_.size() - 1];
    if (records_.size() < 3 || !last.starts_with('[') || std::exchange(is_temporal_, true)) return;
    graph_.notes.push_back(fmt::format(
        "time intervals, as at line {}, are not read; the network holds the edges of all times",
        records_.line()));
  }

  void read_vertex() {
    const auto [vertex, is_new] = vertices_.try_emplace(records_.node(0));
    if (!is_new) {
      throw graph_.error(
          records_.line(),
          fmt::format(
              "{} has a line already; if this is an edge, put *Arcs or *Edges above the first",
              graph_.phrase(vertex->first)));
    }
    for (std::size_t i = 0; i < vertex->second.size(); ++i) vertex->second[i] = records_[i + 1];
    note_time_intervals();
  }

  /// The weight may be left out before parameters such as `c Red`.
  void read_edge() {
    if (table::is_number(records_[2])) graph_.edge_columns.set("weight", graph_.rows, records_[2]);
    add_edge(1);
    note_time_intervals();
  }

  void add_edge(std::size_t field) {
    if (!relation_.empty()) graph_.edge_columns.set("relation", graph_.rows, relation_);
    graph_.add_edge(records_.node(0), records_.node(field), records_.line(),
                    section_.starts_with("*edges"));
  }

  Graph graph_;
  Records records_;
  const Limits& limits_;
  std::string section_;
  std::string relation_;
  std::map<std::string, std::string> relations_;  // Their names, by number.
  bool is_temporal_ = false;
  std::map<Node, std::array<std::string, 3>> vertices_;  // Label, x and y.
};

}  // namespace

Graph read_pajek(const Source& source, const Limits& limits) {
  return PajekReader(source, limits).read();
}

}  // namespace oddsmith::network
