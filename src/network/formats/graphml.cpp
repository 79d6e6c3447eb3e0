#include <expat.h>
#include <fmt/core.h>

#include <exception>
#include <map>
#include <memory>

#include "network/formats/formats.hpp"
#include "network/formats/records.hpp"
#include "table/text.hpp"

namespace oddsmith::network {
namespace {

std::string_view attribute(const char** attributes, std::string_view name) {
  for (; *attributes != nullptr; attributes += 2) {
    if (attributes[0] == name) return attributes[1];
  }
  return {};
}

std::string_view local_name(std::string_view tag) { return tag.substr(tag.rfind(':') + 1); }

class GraphmlReader {
 public:
  GraphmlReader(const Source& source, const Limits& limits)
      // The text is UTF-8 by now, whatever its declaration says.
      : text_(source.text), limits_(limits), parser_(XML_ParserCreate("UTF-8"), &XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    graph_.file = source.name;
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), &relay<&GraphmlReader::start, const char*, const char**>,
                          &relay<&GraphmlReader::end, const char*>);
    XML_SetCharacterDataHandler(parser_.get(),
                                &relay<&GraphmlReader::characters, const char*, int>);
  }

  Graph read() && {
    constexpr std::size_t block = 1U << 20U;
    do {
      limits_.check();
      const std::string_view part = text_.substr(0, block);
      text_.remove_prefix(part.size());
      if (XML_Parse(parser_.get(), part.data(), static_cast<int>(part.size()), text_.empty()) ==
          XML_STATUS_OK)
        continue;
      if (failure_) std::rethrow_exception(failure_);
      throw graph_.error(line(),
                         fmt::format("this is not well-formed XML ({}); save the file again",
                                     XML_ErrorString(XML_GetErrorCode(parser_.get()))));
    } while (!text_.empty());
    edges_.add_to(graph_, limits_);
    return std::move(graph_);
  }

 private:
  struct Key {
    std::string name;
    std::string owner;  // "node", "edge" or "all".
    std::string fallback;
  };
  struct Item {
    bool is_node;
    std::size_t index;
  };

  /// An exception must not pass through Expat, which is C.
  template <auto handler, class... Arguments>
  static void relay(void* data, Arguments... arguments) {
    auto& self = *static_cast<GraphmlReader*>(data);
    try {
      if (!self.failure_) (self.*handler)(arguments...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  [[nodiscard]] int line() const {
    return static_cast<int>(XML_GetCurrentLineNumber(parser_.get()));
  }

  void start(const char* name, const char** attributes) {
    const std::string_view tag = local_name(name);
    const auto value = [&](std::string_view key) { return attribute(attributes, key); };
    if (depth_++ == 0 && tag != "graphml") {
      throw graph_.error(
          line(),
          fmt::format("this XML file starts with {}, not with graphml; export it as GraphML",
                      table::shown(tag)));
    }
    if (data_depth_ > 0) return;
    if (tag == "key") {
      key_ = value("id");
      keys_[key_] = {std::string(value("attr.name")), std::string(value("for")), ""};
    } else if (tag == "data" || tag == "default") {
      if (tag == "data") key_ = value("key");
      data_depth_ = depth_;
      content_.clear();
    } else if (tag == "graph" && items_.empty()) {
      start_graph(value("edgedefault"));
    } else if (tag == "node") {
      items_.push_back({true, graph_.new_node(value("id"), line())});
    } else if (tag == "edge") {
      items_.push_back({false, edges_.size()});
      const std::string_view directed = value("directed");
      if (!value("id").empty()) graph_.edge_columns.set("id", edges_.size(), value("id"));
      edges_.add(
          value("source"), value("target"), line(),
          directed.empty() ? std::nullopt : std::optional(directed == "false" || directed == "0"));
    } else if (tag == "hyperedge") {
      throw graph_.error(line(), "hyperedges are not read; replace this one by a node and edges");
    }
  }

  void start_graph(std::string_view direction) {
    if (++graphs_ > 1)
      throw graph_.error(line(), "the file holds a second graph; save each in a file of its own");
    if (!direction.empty())
      graph_.says = direction == "directed" ? Graph::Says::directed : Graph::Says::undirected;
  }

  void characters(const char* text, int length) {
    if (data_depth_ == depth_) content_.append(text, length);
  }

  void set(const std::string& name, std::string_view text) {
    (items_.back().is_node ? graph_.node_columns : graph_.edge_columns)
        .set(name, items_.back().index, text);
  }

  void end(const char* name) {
    const std::string_view tag = local_name(name);
    if (data_depth_ == depth_--) {
      data_depth_ = 0;
      end_data(tag == "default");
    } else if (data_depth_ == 0 && (tag == "node" || tag == "edge")) {
      for (const auto& [id, key] : keys_) {
        const bool applies = key.owner == tag || key.owner == "all" || key.owner.empty();
        if (applies && !key.fallback.empty()) set(key.name.empty() ? id : key.name, key.fallback);
      }
      items_.pop_back();
    }
  }

  void end_data(bool is_default) {
    content_.erase(content_.find_last_not_of(" \t\n") + 1);
    content_.erase(0, content_.find_first_not_of(" \t\n"));
    Key& key = keys_[key_];
    if (is_default) {
      key.fallback = content_;
    } else if (!items_.empty()) {
      set(key.name.empty() ? key_ : key.name, content_);
    }
  }

  std::string_view text_;
  const Limits& limits_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr failure_;
  Graph graph_;
  PendingEdges edges_;
  std::map<std::string, Key> keys_;
  std::vector<Item> items_;  // Those that are open: a node may hold a graph.
  std::string key_;
  std::string content_;
  int depth_ = 0;
  int data_depth_ = 0;  // Of the open data or default element; 0 if there is none.
  int graphs_ = 0;
};

}  // namespace

Graph read_graphml(const Source& source, const Limits& limits) {
  return GraphmlReader(source, limits).read();
}

}  // namespace oddsmith::network
