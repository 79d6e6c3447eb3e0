#include <fmt/core.h>

#include <array>
#include <map>

#include "network/finder.hpp"
#include "network/formats/formats.hpp"
#include "network/formats/records.hpp"
#include "table/number.hpp"
#include "table/text.hpp"

namespace oddsmith::network {
namespace {

class PajekReader {
 public:
  PajekReader(const Source& source, const Limits& limits)
      : records_(graph_, source.text, limits), limits_(limits) {
    graph_.file = source.name;
  }

  Graph read() && {
    while (records_.next()) {
      if (records_[0].starts_with('*')) {
        start_section();
      } else if (section_ == "*vertices") {
        read_vertex();
      } else if (section_ == "*arcs" || section_ == "*edges") {
        if (records_.size() > 2) graph_.edge_columns.set("weight", graph_.rows, records_[2]);
        add_edge(1);
      } else if (section_.ends_with("list")) {
        for (std::size_t field = 1; field < records_.size(); ++field) add_edge(field);
      } else {
        throw graph_.error(records_.line(),
                           "expected a line such as '*Vertices 10' before this one");
      }
    }
    for (const auto& [node, fields] : vertices_) {
      graph_.node_columns.set("label", node, fields[0]);
      if (!table::parse_number(fields[1], table::Decimal::point)) continue;
      graph_.node_columns.set("x", node, fields[1]);
      graph_.node_columns.set("y", node, fields[2]);
    }
    graph_.says = graph_.is_directed() ? Graph::Says::directed : Graph::Says::undirected;
    return std::move(graph_);
  }

 private:
  void start_section() {
    section_ = lower_case(records_[0]);
    if (section_ == "*vertices" && graph_.size() == 0) {
      return graph_.add_numbered_nodes(records_.count(1), records_.line(), limits_);
    }
    for (const char* known : {"*network", "*arcs", "*edges", "*arcslist", "*edgeslist"}) {
      if (section_ == known) return;
    }
    throw graph_.error(
        records_.line(),
        fmt::format("the section {} is not read; save one network alone, with *Arcs or *Edges",
                    table::shown(records_[0])));
  }

  void read_vertex() {
    auto& fields = vertices_[records_.node(0)];
    for (std::size_t i = 0; i < fields.size(); ++i) fields[i] = records_[i + 1];
  }

  void add_edge(std::size_t field) {
    graph_.add_edge(records_.node(0), records_.node(field), records_.line(),
                    section_.starts_with("*edges"));
  }

  Graph graph_;
  Records records_;
  const Limits& limits_;
  std::string section_;
  std::map<Node, std::array<std::string, 3>> vertices_;  // Label, x and y.
};

}  // namespace

Graph read_pajek(const Source& source, const Limits& limits) {
  return PajekReader(source, limits).read();
}

}  // namespace oddsmith::network
