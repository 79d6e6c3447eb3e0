#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "read/network/formats/formats.hpp"
#include "read/network/formats/records.hpp"
#include "read/table/text.hpp"
#include "read/table/xml.hpp"
#include "support/unicode.hpp"

namespace oddsmith::network {
namespace {

class GraphmlReader : table::XmlReader {
 public:
  GraphmlReader(const Source& source, const Limits& limits)
      : XmlReader(source.name, "NetworkError", true, limits),
        text_(source.text),
        limits_(limits),
        ticker_(limits) {
    graph_.file = source.name;
  }

  Graph read() && {
    parse(text_);
    edges_.add_to(graph_, limits_);
    return std::move(graph_);
  }

 private:
  struct Key {
    std::string name;
    std::string owner;  // "node", "edge", "all" and so on.
    std::string fallback;
  };
  /// An open element that may have data.
  struct Item {
    Columns* columns = nullptr;  // None for a graph or a port.
    std::size_t index = 0;
    std::optional<bool> directed = {};  // The default for the edges within it.
    std::string id = {};                // Of an edge.
  };
  struct Value {
    Columns* columns;
    std::size_t index;
    std::string name;
    std::string text;
  };

  void start(std::string_view tag, table::XmlAttributes attributes) override {
    if (depth_++ == 0 && tag != "graphml") {
      throw graph_.error(
          line(),
          fmt::format("this XML file starts with {}, not with graphml; export it as GraphML",
                      table::shown(tag)));
    }
    if (data_depth_ > 0) return start_within_data(tag, attributes);
    const std::optional<bool> directed = items_.empty() ? std::nullopt : items_.back().directed;
    if (tag == "key") {
      key_ = attributes["id"];
      keys_[key_] = {std::string(attributes["attr.name"]), std::string(attributes["for"]), ""};
    } else if (tag == "data" || tag == "default") {
      if (tag == "data") key_ = attributes["key"];
      data_depth_ = depth_;
      content_.clear();
    } else if (tag == "graph") {
      start_graph(table::trimmed(attributes["edgedefault"]), directed);
    } else if (tag == "port") {
      items_.emplace_back();
    } else if (tag == "node") {
      items_.push_back({&graph_.node_columns, graph_.new_node(attributes["id"], line()), directed});
    } else if (tag == "edge") {
      items_.push_back(
          {&graph_.edge_columns, edges_.size(), directed, std::string(attributes["id"])});
      edges_.add(attributes["source"], attributes["target"], line(),
                 edge_direction(attributes["directed"], directed));
    } else if (tag == "hyperedge") {
      throw graph_.error(line(), "hyperedges are not read; replace this one by a node and edges");
    } else if (tag == "locator") {
      throw graph_.error(line(), "this locator points to another file; put the whole graph in one");
    }
  }

  /// yEd keeps labels and positions among its graphics.
  void start_within_data(std::string_view tag, table::XmlAttributes attributes) {
    if (tag == "Geometry") {
      for (const char* axis : {"x", "y"}) set(axis, attributes[axis]);
    } else if (tag == "NodeLabel" || tag == "EdgeLabel") {
      label_depth_ = depth_;
      label_.clear();
    }
  }

  void start_graph(std::string_view direction, std::optional<bool> directed) {
    if (items_.empty() && ++graphs_ > 1)
      throw graph_.error(line(), "the file holds a second graph; save each in a file of its own");
    if (!direction.empty()) {
      const std::string word = table::lower_case(direction);
      if (word != "directed" && word != "undirected") {
        throw graph_.error(line(), "expected directed or undirected as edgedefault, found " +
                                       table::shown(direction));
      }
      directed = word == "directed";
      if (items_.empty()) graph_.says = *directed ? Graph::Says::directed : Graph::Says::undirected;
    }
    items_.push_back({.directed = directed});
  }

  [[nodiscard]] std::optional<bool> edge_direction(std::string_view own,
                                                   std::optional<bool> inherited) const {
    if (own.empty()) return inherited;
    if (const std::optional<bool> directed = truth(own)) return directed;
    throw graph_.error(line(), "expected true or false as directed, found " + table::shown(own));
  }

  void characters(std::string_view text) override {
    if (data_depth_ == depth_) content_ += text;
    if (label_depth_ == depth_) label_ += text;
  }

  /// The first value of an item's attribute counts.
  void set(const std::string& name, std::string_view text) {
    if (items_.empty() || items_.back().columns == nullptr) return;
    values_.push_back({items_.back().columns, items_.back().index, composed(name), composed(text)});
  }

  void end(std::string_view tag) override {
    const int depth = depth_--;
    if (depth == label_depth_) {
      label_depth_ = 0;
      if (const std::string_view label = table::stripped(label_); !label.empty())
        set("label", label);
    } else if (depth == data_depth_) {
      data_depth_ = 0;
      end_data(tag == "default");
    } else if (data_depth_ == 0 && (tag == "node" || tag == "edge")) {
      end_item(tag);
    } else if (data_depth_ == 0 && (tag == "graph" || tag == "port")) {
      items_.pop_back();
    }
  }

  void end_data(bool is_default) {
    Key& key = keys_[key_];
    if (is_default) {
      key.fallback = table::stripped(content_);
    } else {
      set(key.name.empty() ? key_ : key.name, table::stripped(content_));
    }
  }

  void end_item(std::string_view tag) {
    for (const auto& [id, key] : keys_) {
      ticker_.tick();
      const bool applies = key.owner == tag || key.owner == "all" || key.owner.empty();
      if (applies && !key.fallback.empty()) set(key.name.empty() ? id : key.name, key.fallback);
    }
    if (!items_.back().id.empty()) set("id", items_.back().id);
    items_.pop_back();
    if (items_.size() > 1) return;
    // Columns fill in order, and an item ends after those of the graph that it holds.
    if (!std::ranges::is_sorted(values_, {}, &Value::index))
      std::ranges::stable_sort(values_, {}, &Value::index);
    for (const Value& value : values_) value.columns->set(value.name, value.index, value.text);
    values_.clear();
  }

  std::string_view text_;
  const Limits& limits_;
  Ticker ticker_;
  Graph graph_;
  PendingEdges edges_;
  std::map<std::string, Key> keys_;
  std::vector<Item> items_;
  std::vector<Value> values_;
  std::string key_;
  std::string content_;
  std::string label_;
  int depth_ = 0;
  int data_depth_ = 0;   // Of the open data or default element; 0 if there is none.
  int label_depth_ = 0;  // Likewise, of the open label.
  int graphs_ = 0;
};

}  // namespace

Graph read_graphml(const Source& source, const Limits& limits) {
  return GraphmlReader(source, limits).read();
}

}  // namespace oddsmith::network
