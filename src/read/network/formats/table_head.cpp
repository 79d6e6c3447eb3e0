#include "read/network/formats/table_head.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "read/network/formats/lookalikes.hpp"
#include "read/table/reader.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

constexpr std::size_t sampled_rows = 200;
constexpr std::size_t last_header_row = 4;

constexpr std::array<std::pair<const char*, const char*>, 21> usual_names{{
    {"source", "target"},
    {"from", "to"},
    {"src", "dst"},
    {"src", "dest"},
    {"source", "destination"},
    {"origin", "destination"},
    {"source_id", "target_id"},
    {"source_node", "target_node"},
    {"from_id", "to_id"},
    {"from_node", "to_node"},
    {"from_node_id", "to_node_id"},
    {"from_bus", "to_bus"},
    {"f_bus", "t_bus"},
    {"bus0", "bus1"},
    {"node1", "node2"},
    {"node_a", "node_b"},
    {"tail", "head"},
    {"src", "trg"},
    {"src", "tgt"},
    {"start_node", "end_node"},
    {"init_node", "term_node"},
}};

std::size_t filled(const Header& row) { return row.size() - std::ranges::count(row, ""); }

class HeadReader {
 public:
  HeadReader(const Source& source, const TableLayout& layout, const Limits& limits)
      : source_(source), layout_(layout), limits_(limits) {
    table::Reader reader(source, limits, true);
    while (rows_.size() < sampled_rows && reader.next()) {
      rows_.emplace_back(reader.cells().begin(), reader.cells().end());
      if (rows_.size() == 1) where_ = reader.where();
    }
    dialect_ = reader.dialect();
    for (const std::string_view line : reader.preamble()) {
      if (const auto count = whole_number(table::trimmed(line))) head_.node_count = count;
    }
  }

  TableHead read() && {
    if (rows_.empty()) return head_;
    if (layout_.header != false && find_header()) {
      allow_for_row_names();
      return head_;
    }
    const auto from = whole_number(layout_.from);
    const auto to = whole_number(layout_.to);
    const bool by_position = from > 0U && to > 0U;
    if (by_position) {
      head_.from = from.value_or(1) - 1;
      head_.to = to.value_or(2) - 1;
      if (dialect_.separator == table::blanks)
        head_.width = std::ranges::max_element(rows_, {}, &Header::size)->size();
    } else if (!layout_.from.empty() && !layout_.names_may_be_absent) {
      throw unclear(fmt::format("there are no columns {} and {}", table::shown(layout_.from),
                                table::shown(layout_.to)));
    }
    if (!by_position && layout_.header != true && has_arrows()) {
      head_.to = 2;
      head_.has_arrows = true;
      return head_;
    }
    // The names in a table that refers to a network are checked against it.
    head_.is_presumed = !by_position && !layout_.is_node;
    if (head_.is_presumed) {
      refuse(commented_lookalike(source_));
      refuse(matrix_lookalike(rows_, rows_.size() < sampled_rows));
    }
    if (layout_.header == true && numbers_its_columns()) {
      head_.rows = 1;
    } else if (layout_.header != false && is_count_line()) {
      head_.rows = 1;
      head_.node_count = whole_number(rows_[0][0]);
    } else if (layout_.header ? *layout_.header : !is_edge(rows_[0])) {
      if (numbers_its_columns()) refuse(std::string(numbered_header));
      if (!from || !to) throw unclear("it is not clear which columns hold the two ends");
      head_.rows = 1;
      head_.names = rows_[0];
    }
    head_.may_be_numbered =
        head_.rows == 0 && !layout_.header && !layout_.is_node && numbers_its_columns();
    const auto edges = std::span(rows_).subspan(head_.rows);
    if (head_.is_presumed) refuse(list_lookalike(edges));
    if (head_.is_presumed && dialect_.separator == table::blanks) refuse(names_with_blanks(edges));
    return head_;
  }

 private:
  void refuse(const std::optional<std::string>& message) const {
    if (message) throw input_error("NetworkError", *message, where_);
  }

  /// pandas calls columns that have no names 0, 1 and so on.
  [[nodiscard]] bool numbers_its_columns() const {
    const Header& first = rows_[0];
    for (std::size_t i = 0; i < first.size(); ++i) {
      if (first[i] != std::to_string(i)) return false;
    }
    return first.size() > 1;
  }

  /// A lone dash may stand for a missing value, so it counts only if every row has one.
  [[nodiscard]] bool has_arrows() const {
    const auto arrowed = [](const Header& row) { return row.size() > 2 && arrow_of(row[1]); };
    return std::ranges::all_of(rows_, arrowed) ||
           std::ranges::any_of(rows_,
                               [&](const Header& row) { return arrowed(row) && row[1] != "-"; });
  }

  /// R's `write.table` starts each row with its number in quotes, and has no header for those.
  void allow_for_row_names() {
    const auto below = std::span(rows_).subspan(head_.rows);
    const auto longer = [&](const Header& row) { return row.size() == head_.names.size() + 1; };
    if (below.empty() || !std::ranges::all_of(below, longer)) return;
    std::uint64_t last = 0;
    const auto rises = [&](const Header& row) {
      const std::uint64_t number = whole_number(row[0]).value_or(0);
      return std::exchange(last, number) < number;
    };
    const std::string_view text = source_.text;
    const bool quoted = text.starts_with('"') && text.substr(text.find('\n') + 1).starts_with('"');
    if (!quoted || dialect_.separator == ',' || !std::ranges::all_of(below, rises)) {
      refuse(fmt::format(
          "the header has {} cells, and the rows below it {}; name every column, or if R wrote the "
          "file pass it row.names=FALSE{}",
          head_.names.size(), below[0].size(),
          dialect_.separator == ',' ? ", or put quotes around numbers with a decimal comma" : ""));
    }
    head_.names.insert(head_.names.begin(), "");
    ++head_.from;
    ++head_.to;
  }

  [[nodiscard]] Error unclear(const std::string& cause) const {
    return input_error(
        "NetworkError",
        fmt::format("{}; the columns are {}; {}", cause, listed(rows_[0]), layout_.remedy), where_);
  }

  bool take_header(std::size_t row, std::string_view from, std::string_view to) {
    const std::optional<std::size_t> first = position_in(rows_[row], from);
    const std::optional<std::size_t> second = position_in(rows_[row], to);
    if (!first || !second) return false;
    for (const std::size_t column : {*first, *second}) {
      if (std::ranges::count(rows_[row], rows_[row][column]) == 1) continue;
      refuse(fmt::format("two columns are called {}; pass the positions of the ends, as in " FLAG(
                             "--from {} --to {}") " with " FLAG("--header yes"),
                         table::shown(rows_[row][column]), *first + 1, *second + 1));
    }
    head_ = {row + 1, rows_[row], *first, *second, {}};
    return true;
  }

  /// Rows above a header, such as the names of groups of columns, are less full than it.
  bool find_header() {
    std::size_t fullest = 0;
    for (std::size_t row = 0; row < std::min(last_header_row, rows_.size()); ++row) {
      if (filled(rows_[row]) <= fullest) continue;
      fullest = filled(rows_[row]);
      if (!layout_.from.empty() && !whole_number(layout_.from) &&
          take_header(row, layout_.from, layout_.to))
        return true;
      if (!layout_.from.empty() && !layout_.names_may_be_absent) continue;
      for (const auto& [from, to] : usual_names) {
        if (take_header(row, from, to)) return true;
      }
    }
    return false;
  }

  /// Whether the first row gives the numbers of nodes and of edges.
  [[nodiscard]] bool is_count_line() {
    if (layout_.is_node || rows_[0].size() != 2) return false;
    const std::optional<std::uint64_t> nodes = whole_number(rows_[0][0]);
    const std::optional<std::uint64_t> edges = whole_number(rows_[0][1]);
    if (!nodes || !edges) return false;
    const bool confirmed = layout_.header == true;
    const bool shorter = confirmed || dialect_.width > 2;
    const auto lines = static_cast<std::uint64_t>(std::ranges::count(source_.text, '\n'));
    if (!shorter && (dialect_.separator == ',' || dialect_.separator == ';' || *edges > lines ||
                     3 * *edges + 50 < lines))
      return false;
    std::uint64_t count = 0;
    bool within = true;
    table::Reader reader(source_, limits_, true);
    for (reader.next(); reader.next(); ++count) {
      within &= whole_number(reader[0]).value_or(~0ULL) <= *nodes &&
                whole_number(reader[1]).value_or(~0ULL) <= *nodes;
    }
    head_.counts_rows = count == *edges && (shorter || (count > 2 && within));
    if (!shorter) return head_.counts_rows;
    if (confirmed || count == *edges || count == 2 * *edges) return true;
    throw input_error(
        "NetworkError",
        fmt::format("this row is shorter than the rest, but as a line of counts it promises {} "
                    "edges, and there are {}; pass " FLAG("--header yes") " to skip it, or " FLAG(
                        "--header no") " if it is an edge",
                    *edges, count),
        where_);
  }

  /// A header has words where the rows below have numbers, and its names are no nodes.
  [[nodiscard]] bool is_edge(const Header& first) const {
    if (std::max(head_.from, head_.to) >= first.size())
      return true;  // It is reported as a bad row.
    const std::string& from = first[head_.from];
    const std::string& to = first[head_.to];
    if (layout_.is_node && (layout_.is_node(from) || layout_.is_node(to))) return true;
    const auto below = std::span(rows_).subspan(1);
    const auto worded = [](const Header& row) {
      return std::ranges::none_of(std::span(row).first(std::min<std::size_t>(2, row.size())),
                                  table::is_number);
    };
    if (numbers_its_columns() && !below.empty() && std::ranges::all_of(below, worded)) return false;
    for (std::size_t i = 0; i < first.size(); ++i) {
      const auto numeric = [&](const Header& row) {
        return i < row.size() && table::is_number(row[i]);
      };
      if (!below.empty() && !table::is_number(first[i]) && std::ranges::all_of(below, numeric))
        return false;
    }
    const auto repeats_an_end = [&](const Header& row) {
      return std::ranges::count(row, from) + std::ranges::count(row, to) > 0;
    };
    return std::ranges::any_of(first, table::is_number) ||
           std::ranges::any_of(below, repeats_an_end) ||
           (dialect_.separator == table::blanks && !layout_.is_node);
  }

  const Source& source_;
  const TableLayout& layout_;
  const Limits& limits_;
  std::vector<Header> rows_;
  table::Dialect dialect_;
  Location where_;
  TableHead head_;
};

}  // namespace

EndColumns ends_in(const Header& header, std::string_view from, std::string_view to) {
  const std::optional<std::size_t> first = position_in(header, from);
  const std::optional<std::size_t> second = position_in(header, to);
  return first && second ? EndColumns({*first, *second}) : std::nullopt;
}

EndColumns usual_ends_in(const Header& header) {
  for (const auto& [from, to] : usual_names) {
    if (const EndColumns ends = ends_in(header, from, to)) return ends;
  }
  return std::nullopt;
}

std::optional<Arrow> arrow_of(std::string_view cell) {
  if (cell == "->" || cell == "-->" || cell == "=>" || cell == "\u2192") return Arrow::forth;
  if (cell == "<-" || cell == "<--" || cell == "\u2190") return Arrow::back;
  if (cell == "-" || cell == "--" || cell == "---" || cell == "<->" || cell == "<-->" ||
      cell == "\u2194" || cell == "\u2013" || cell == "\u2014")
    return Arrow::both;
  return std::nullopt;
}

TableHead read_table_head(const Source& source, const TableLayout& layout, const Limits& limits) {
  return HeadReader(source, layout, limits).read();
}

}  // namespace oddsmith::network
