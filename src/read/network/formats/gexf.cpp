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

class GexfReader : table::XmlReader {
 public:
  GexfReader(const Source& source, const Limits& limits)
      : XmlReader(source.name, "NetworkError", true, limits),
        text_(source.text),
        limits_(limits),
        ticker_(limits) {
    graph_.file = source.name;
  }

  Graph read() && {
    parse(text_);
    edges_.add_to(graph_, limits_);
    if (has_times_) graph_.notes.emplace_back("the nodes and edges of all times are one network");
    return std::move(graph_);
  }

 private:
  struct Declared {
    std::string title;
    std::string fallback;
  };
  using Declarations = std::map<std::string, Declared>;
  struct Item {
    bool is_node;
    std::size_t index;
    std::vector<std::pair<std::string, std::string>> values = {};
    std::map<std::string, std::string> own = {};  // By the id of the attribute.
  };

  void start(std::string_view tag, table::XmlAttributes attributes) override {
    if (!std::exchange(has_begun_, true) && tag != "gexf") {
      throw graph_.error(
          line(), fmt::format("this XML file starts with {}, not with gexf; export it as GEXF",
                              table::shown(tag)));
    }
    has_times_ |= tag == "spell" || !attributes["start"].empty() || !attributes["end"].empty();
    if (tag == "graph") {
      if (std::exchange(has_graph_, true))
        throw graph_.error(line(), "the file holds a second graph; save each in a file of its own");
      if (const std::optional<bool> directed = direction(attributes["defaultedgetype"]))
        graph_.says = *directed ? Graph::Says::directed : Graph::Says::undirected;
    } else if (tag == "attributes") {
      declaring_ = attributes["class"] == "edge" ? &of_edges_ : &of_nodes_;
    } else if (tag == "attribute") {
      const std::string id(attributes["id"]);
      declared_ = &(*declaring_)[id];
      declared_->title = attributes["title"].empty() ? id : composed(attributes["title"]);
    } else if (tag == "default") {
      in_default_ = declared_ != nullptr;
    } else if (tag == "node") {
      open_.push_back({true, graph_.new_node(attributes["id"], line())});
      take(attributes, {"label"});
    } else if (tag == "edge") {
      open_.push_back({false, edges_.size()});
      edges_.add(attributes["source"], attributes["target"], line(), direction(attributes["type"]));
      take(attributes, {"weight", "label", "kind", "id"});
    } else if (tag == "position" && !open_.empty()) {
      take(attributes, {"x", "y"});
    } else if (tag == "attvalue" && !open_.empty()) {
      add_value(std::string(attributes[attributes["for"].empty() ? "id" : "for"]),
                attributes["value"]);
    }
  }

  [[nodiscard]] std::optional<bool> direction(std::string_view given) const {
    const std::string word = table::lower_case(table::trimmed(given));
    if (word.empty() || word == "mixed") return std::nullopt;
    if (word == "directed" || word == "undirected" || word == "mutual") return word == "directed";
    throw graph_.error(line(),
                       "expected directed, undirected or mutual as the type of edge, found " +
                           table::shown(given));
  }

  void take(table::XmlAttributes attributes, std::initializer_list<const char*> names) {
    for (const char* name : names) {
      if (!attributes[name].empty())
        open_.back().values.emplace_back(name, composed(attributes[name]));
    }
  }

  void add_value(const std::string& id, std::string_view text) {
    Item& item = open_.back();
    const Declared& declared =
        (item.is_node ? of_nodes_ : of_edges_).try_emplace(id, Declared{id, ""}).first->second;
    const std::string value = composed(text);
    if (item.own.try_emplace(id, value).first->second == value) return;
    throw graph_.error(line(), fmt::format("this is a second value of {}; export the graph at one "
                                           "point in time",
                                           table::shown(declared.title)));
  }

  void characters(std::string_view text) override {
    if (in_default_) declared_->fallback += text;
  }

  void end(std::string_view tag) override {
    if (tag == "default") in_default_ = false;
    if (tag != "node" && tag != "edge") return;
    closed_.push_back(std::move(open_.back()));
    open_.pop_back();
    if (!open_.empty()) return;
    // Columns fill in order, and a node ends after those that it holds.
    std::ranges::sort(closed_, {}, &Item::index);
    for (const Item& item : closed_) store(item);
    closed_.clear();
  }

  /// The first value that a cell is given counts.
  void store(const Item& item) {
    Columns& columns = item.is_node ? graph_.node_columns : graph_.edge_columns;
    const Declarations& declarations = item.is_node ? of_nodes_ : of_edges_;
    for (const auto& [id, value] : item.own)
      columns.set(declarations.at(id).title, item.index, value);
    for (const auto& [name, value] : item.values) columns.set(name, item.index, value);
    for (const auto& [id, declared] : declarations) {
      ticker_.tick();
      if (!declared.fallback.empty())
        columns.set(declared.title, item.index, composed(table::stripped(declared.fallback)));
    }
  }

  std::string_view text_;
  const Limits& limits_;
  Ticker ticker_;
  Graph graph_;
  PendingEdges edges_;
  Declarations of_nodes_;
  Declarations of_edges_;
  Declarations* declaring_ = &of_nodes_;
  Declared* declared_ = nullptr;
  std::vector<Item> open_;
  std::vector<Item> closed_;
  bool has_begun_ = false;
  bool has_graph_ = false;
  bool has_times_ = false;
  bool in_default_ = false;
};

}  // namespace

Graph read_gexf(const Source& source, const Limits& limits) {
  return GexfReader(source, limits).read();
}

}  // namespace oddsmith::network
