#include "read/network/formats/records.hpp"

#include <fmt/core.h>

#include "read/table/text.hpp"
#include "support/unicode.hpp"

namespace oddsmith::network {

std::optional<bool> truth(std::string_view text) {
  const std::string word = table::lower_case(table::trimmed(text));
  if (word == "1" || word == "true") return true;
  if (word == "0" || word == "false") return false;
  return std::nullopt;
}

void PendingEdges::add(std::string_view from, std::string_view to, int line,
                       std::optional<bool> directed) {
  ends_.set(2 * size(), composed(from));
  ends_.set(2 * size() + 1, composed(to));
  edges_.emplace_back(line, directed);
}

void PendingEdges::add_to(Graph& graph, const Limits& limits) const {
  Ticker ticker(limits);
  for (std::size_t i = 0; i < size(); ++i) {
    ticker.tick();
    const int line = edges_[i].first;
    const auto end = [&](std::string_view name) {
      if (const std::optional<Node> node = graph.find(name)) return *node;
      throw graph.error(
          line, name.empty()
                    ? "this edge lacks its source or its target"
                    : fmt::format("this edge ends at {}, which is the id of no node; declare it",
                                  table::shown(name)));
    };
    graph.add_edge(end(ends_[2 * i]), end(ends_[2 * i + 1]), line,
                   !edges_[i].second.value_or(graph.says == Graph::Says::directed));
  }
}

bool Records::next() {
  for (; !splitter_.at_end(); splitter_.skip_line()) {
    ticker_.tick();
    const std::string_view text = table::trimmed(splitter_.peek());
    if (text.empty() || text[0] == '%') continue;
    line_ = splitter_.line();
    splitter_.split();
    if (splitter_.line() > line_ + 1 || splitter_.is_broken()) {
      throw graph_.error(line_, "a quote in this line is not closed");
    }
    fields_ = splitter_.cells();
    return true;
  }
  return false;
}

std::uint64_t Records::count(std::size_t field) const {
  if (const auto number = whole_number(without_zero_decimals((*this)[field]))) return *number;
  throw graph_.error(line_, fmt::format("expected a whole number as field {}, found {}", field + 1,
                                        table::shown((*this)[field])));
}

Node Records::node(std::size_t field) const {
  const std::uint64_t number = count(field);
  if (number >= 1 && number <= graph_.size()) return static_cast<Node>(number - 1);
  throw graph_.error(line_, fmt::format("there is no node {}; the file declares nodes 1 to {}",
                                        number, graph_.size()));
}

}  // namespace oddsmith::network
