#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "network/finder.hpp"
#include "network/formats/formats.hpp"
#include "network/formats/records.hpp"
#include "table/text.hpp"

namespace oddsmith::network {
namespace {

/// The text that an entity such as `amp` or `#233` stands for, or nothing.
std::string entity_text(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, const char*>, 5> named{
      {{"amp", "&"}, {"quot", "\""}, {"lt", "<"}, {"gt", ">"}, {"apos", "'"}}};
  for (const auto& [known, text] : named) {
    if (name == known) return text;
  }
  if (!name.starts_with('#')) return {};
  const bool hex = name.starts_with("#x");
  std::uint32_t code = 0;
  std::from_chars(name.data() + (hex ? 2 : 1), name.data() + name.size(), code, hex ? 16 : 10);
  if (code == 0 || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return {};
  std::string text;
  std::uint32_t room = code < 0x80 ? 0x7F : 0x3F;  // What the first byte can hold.
  for (; code > room; code >>= 6U, room >>= 1U)
    text.insert(0, 1, static_cast<char>(0x80U | (code & 0x3FU)));
  return static_cast<char>(text.empty() ? code : (~room << 1U) | code) + text;
}

std::string unescaped(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::size_t end = text[0] == '&' ? text.substr(0, 12).find(';') : std::string_view::npos;
    const std::string meant =
        end == std::string_view::npos ? "" : entity_text(text.substr(1, end - 1));
    plain += meant.empty() ? text.substr(0, 1) : meant;
    text.remove_prefix(meant.empty() ? 1 : end + 1);
  }
  return plain;
}

class GmlReader {
 public:
  GmlReader(const Source& source, const Limits& limits)
      : text_(source.text), limits_(limits), ticker_(limits) {
    graph_.file = source.name;
    graph_.says = Graph::Says::undirected;
  }

  Graph read() && {
    for (std::string_view key = token(); !key.empty(); key = token()) {
      if (key == "]") {
        close();
        continue;
      }
      const std::string_view value = token();
      if (key == "[" || key[0] == '"' || value.empty() || value == "]") {
        throw graph_.error(
            line_, fmt::format("expected a key and its value, found {}", table::shown(key)));
      }
      if (value == "[") {
        open(key);
      } else {
        take(key,
             value[0] == '"' ? unescaped(value.substr(1, value.size() - 2)) : std::string(value));
      }
    }
    if (!open_.empty())
      throw graph_.error(line_, "the file ends before its last ]; it may be cut short");
    edges_.add_to(graph_, limits_);
    return std::move(graph_);
  }

 private:
  /// Empty at the end.
  std::string_view token() {
    ticker_.tick();
    std::size_t length = 0;
    while (true) {
      advance(text_.find_first_not_of(" \t\n"));
      if (!text_.starts_with('#')) break;
      advance(text_.find('\n'));
    }
    if (text_.starts_with('"')) {
      length = text_.find('"', 1) + 1;
      if (length == 0) throw graph_.error(line_, "a quote in this line is not closed");
    } else {
      length = std::max<std::size_t>(1, text_.find_first_of(" \t\n[]"));
    }
    return advance(length);
  }

  std::string_view advance(std::size_t length) {
    const std::string_view passed = text_.substr(0, length);
    line_ += static_cast<int>(std::ranges::count(passed, '\n'));
    text_.remove_prefix(passed.size());
    return passed;
  }

  [[nodiscard]] bool in_item() const {
    return open_.size() >= 2 && open_[0] == "graph" && (open_[1] == "node" || open_[1] == "edge");
  }

  void open(std::string_view key) {
    open_.push_back(lower_case(key));
    if (open_.size() == 1 && open_[0] == "graph" && ++graphs_ > 1) {
      throw graph_.error(line_, "the file holds a second graph; save each in a file of its own");
    }
    if (open_.size() != 2) return;
    fields_.clear();
    item_line_ = line_;
  }

  void take(std::string_view key, std::string value) {
    if (open_.size() == 1 && lower_case(key) == "directed" && value == "1")
      graph_.says = Graph::Says::directed;
    const bool position = open_.size() == 3 && open_[2] == "graphics" && (key == "x" || key == "y");
    if (in_item() && (open_.size() == 2 || position)) fields_.emplace_back(key, std::move(value));
  }

  [[nodiscard]] std::string_view field(std::string_view key) const {
    const auto found =
        std::ranges::find(fields_, key, [](const auto& each) { return lower_case(each.first); });
    return found == fields_.end() ? std::string_view() : found->second;
  }

  void close() {
    if (open_.empty()) throw graph_.error(line_, "this ] closes nothing");
    if (open_.size() == 2 && in_item() && open_[1] == "node") {
      const Node node = graph_.new_node(field("id"), item_line_);
      for (const auto& [key, value] : fields_) graph_.node_columns.set(key, node, value);
    } else if (open_.size() == 2 && in_item()) {
      for (const auto& [key, value] : fields_) graph_.edge_columns.set(key, edges_.size(), value);
      edges_.add(field("source"), field("target"), item_line_, std::nullopt);
    }
    open_.pop_back();
  }

  std::string_view text_;
  const Limits& limits_;
  Ticker ticker_;
  Graph graph_;
  PendingEdges edges_;
  std::vector<std::string> open_;  // The keys of the lists that we are in.
  std::vector<std::pair<std::string_view, std::string>> fields_;
  int line_ = 1;
  int item_line_ = 1;
  int graphs_ = 0;
};

}  // namespace

Graph read_gml(const Source& source, const Limits& limits) {
  return GmlReader(source, limits).read();
}

}  // namespace oddsmith::network
