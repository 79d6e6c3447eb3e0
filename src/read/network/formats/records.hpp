#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "read/network/graph.hpp"
#include "read/table/splitter.hpp"

/// What the readers of several formats share.
namespace oddsmith::network {

/// Of 1, 0, true or false, in any letter case.
[[nodiscard]] std::optional<bool> truth(std::string_view text);

/// Edges that may come before the nodes that they name.
class PendingEdges {
 public:
  [[nodiscard]] std::size_t size() const { return edges_.size(); }
  /// Without `directed`, the edge has the direction of the graph.
  void add(std::string_view from, std::string_view to, int line, std::optional<bool> directed);
  /// Throws: Error for an end that is no node.
  void add_to(Graph& graph, const Limits& limits) const;

 private:
  Strings ends_;
  std::vector<std::pair<int, std::optional<bool>>> edges_;
};

/// The lines of a format whose fields have blanks between them and whose comments start with %.
class Records {
 public:
  Records(const Graph& graph, std::string_view text, const Limits& limits)
      : graph_(graph), splitter_(text, table::blanks), ticker_(limits) {}

  bool next();
  [[nodiscard]] std::size_t size() const { return fields_.size(); }
  [[nodiscard]] std::string_view operator[](std::size_t field) const {
    return field < size() ? fields_[field] : "";
  }
  [[nodiscard]] int line() const { return line_; }
  /// Throws: Error unless the field is a whole number.
  [[nodiscard]] std::uint64_t count(std::size_t field) const;
  /// Throws: Error unless the field is the number, from 1, of one of the graph's nodes.
  [[nodiscard]] Node node(std::size_t field) const;

 private:
  const Graph& graph_;
  table::Splitter splitter_;
  Ticker ticker_;
  std::span<const std::string_view> fields_;
  int line_ = 1;
};

}  // namespace oddsmith::network
