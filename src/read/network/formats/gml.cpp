#include <fmt/core.h>

#include <algorithm>

#include "read/network/formats/formats.hpp"
#include "read/network/formats/notations.hpp"
#include "read/network/formats/records.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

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
      const bool is_value = key[0] <= '9' && table::is_number(key);
      if (key == "[" || key[0] == '"' || is_value || value.empty() || value == "]") {
        throw graph_.error(
            line_, fmt::format("expected a key and its value, found {}", table::shown(key)));
      }
      if (value == "[") {
        open(key);
      } else {
        take(key, value[0] == '"' ? without_entities(value.substr(1, value.size() - 2))
                                  : std::string(value));
      }
    }
    if (!open_.empty())
      throw graph_.error(line_, "the file ends before its last ]; it may be cut short");
    edges_.add_to(graph_, limits_);
    add_nodes_without_ids();
    graph_.node_columns.note_use("id");
    for (const char* key : {"source", "target"}) graph_.edge_columns.note_use(key);
    if (directions_are_clear_) graph_.edge_columns.note_use("directed");
    return std::move(graph_);
  }

 private:
  using Field = std::pair<std::string_view, std::string>;
  struct Nameless {
    int line;
    std::vector<Field> fields;
    std::vector<Field> position;
  };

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
      length = std::max<std::size_t>(1, text_.find_first_of(" \t\n[]\""));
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
    open_.push_back(table::lower_case(key));
    if (open_.size() == 1 && open_[0] == "graph" && ++graphs_ > 1) {
      throw graph_.error(line_, "the file holds a second graph; save each in a file of its own");
    }
    if (open_.size() != 2) return;
    fields_.clear();
    position_.clear();
    item_line_ = line_;
  }

  void take(std::string_view key, std::string value) {
    if (open_.size() == 1 && open_[0] == "graph")
      return take_setting(table::lower_case(key), value);
    if (!in_item()) return;
    if (open_.size() == 2)
      fields_.emplace_back(key, std::move(value));
    else if (open_.size() == 3 && open_[2] == "graphics" && (key == "x" || key == "y"))
      position_.emplace_back(key, std::move(value));
  }

  void take_setting(std::string_view key, std::string_view value) {
    if (key == "multigraph" && truth(value) == true)
      graph_.listing = Graph::Listing::distinct_edges;
    if (key != "directed") return;
    const std::optional<bool> directed = truth(value);
    if (!directed) {
      throw graph_.error(line_, "expected 0 or 1 after directed, found " + table::shown(value));
    }
    graph_.says = *directed ? Graph::Says::directed : Graph::Says::undirected;
  }

  /// Makes one field, which is no number, of a key that is repeated to stand for a list.
  void join_repeated_fields() {
    std::ranges::stable_sort(fields_, {}, &Field::first);
    std::size_t kept = 0;
    for (std::size_t at = 0; at < fields_.size(); ++at) {
      auto& [key, value] = fields_[at];
      if (kept == 0 || fields_[kept - 1].first != key) {
        std::swap(fields_[kept++], fields_[at]);
      } else if (open_[1] == "node" ? key == "id" : key == "source" || key == "target") {
        throw graph_.error(item_line_,
                           fmt::format("this {} has a second {}; keep one", open_[1], key));
      } else {
        fields_[kept - 1].second += "; " + value;
      }
    }
    fields_.resize(kept);
  }

  /// By its very key, or else by that in another letter case.
  [[nodiscard]] std::string_view field(std::string_view key) const {
    auto found = std::ranges::find(fields_, key, &Field::first);
    if (found == fields_.end())
      found = std::ranges::find(fields_, key,
                                [](const Field& each) { return table::lower_case(each.first); });
    return found == fields_.end() ? std::string_view() : found->second;
  }

  void store_fields(Columns& columns, std::size_t index) const {
    for (const auto& [key, value] : fields_) columns.set(key, index, value);
    for (const auto& [key, value] : position_) columns.set(key, index, value);
  }

  void close_item() {
    join_repeated_fields();
    if (open_[1] == "edge") {
      store_fields(graph_.edge_columns, edges_.size());
      // Gephi gives each edge of a mixed graph its own direction.
      const std::optional<bool> directed = truth(field("directed"));
      directions_are_clear_ &= directed || field("directed").empty();
      edges_.add(field("source"), field("target"), item_line_, directed);
    } else if (field("id").empty()) {
      nameless_.push_back({item_line_, fields_, position_});
    } else {
      store_fields(graph_.node_columns, graph_.new_node(field("id"), item_line_));
    }
  }

  /// A node without edges needs no id. It goes by its label, or else by its place in the file.
  void add_nodes_without_ids() {
    for (Nameless& node : nameless_) {
      ticker_.tick();
      fields_ = std::move(node.fields);
      position_ = std::move(node.position);
      std::string name(field("label"));
      if (name.empty() || graph_.find(name))
        name = fmt::format("node {} at line {}", graph_.size() + 1, node.line);
      store_fields(graph_.node_columns, graph_.new_node(name, node.line));
    }
  }

  void close() {
    if (open_.empty()) throw graph_.error(line_, "this ] closes nothing");
    if (open_.size() == 2 && in_item()) close_item();
    open_.pop_back();
  }

  std::string_view text_;
  const Limits& limits_;
  Ticker ticker_;
  Graph graph_;
  PendingEdges edges_;
  std::vector<std::string> open_;  // The keys of the lists that we are in.
  std::vector<Field> fields_;
  std::vector<Field> position_;
  std::vector<Nameless> nameless_;
  bool directions_are_clear_ = true;
  int line_ = 1;
  int item_line_ = 1;
  int graphs_ = 0;
};

}  // namespace

Graph read_gml(const Source& source, const Limits& limits) {
  return GmlReader(source, limits).read();
}

}  // namespace oddsmith::network
