#include "read/network/columns/columns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "read/network/columns/words.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

// Each serves as the name of a column of yes and no, and as a cell in a column of states.
constexpr std::string_view serving_words =
    "inservice insvc active enabled online operational operating operative inoperation inuse "
    "energized energised working available exists existing connected live up";
constexpr std::string_view idle_words =
    "outofservice notinservice inactive disabled offline outage outoforder inoperative deenergized "
    "deenergised failed broken unavailable disconnected removed deleted retired decommissioned "
    "dismantled abandoned disused down";
// A closed switch conducts and a closed road does not, and a planned line may be what is studied.
constexpr std::string_view unclear_words =
    "open closed normallyopen blocked planned proposed underconstruction construction cancelled "
    "canceled maintenance damaged mothballed";

class ServiceColumn {
 public:
  ServiceColumn(const Sheet& sheet, const Column& column)
      : sheet_(sheet), column_(column), key_(gist(column)) {
    const bool spelt_out = sheet.size() > 0 &&
                           is_among(table::folded(sheet.cell(column, 0)), "inservice outofservice");
    negates_ = is_among(key_, idle_words);
    // Up and down are as often the two ends of a pipe, or its capacities.
    affirms_ = (negates_ || is_among(key_, serving_words)) && !is_among(key_, "up down");
    // A column such as `available` may hold amounts.
    const auto is_amount = [](std::string_view cell) { return table::any_number(cell) > 2; };
    if (affirms_ && !negates_ && first_row(sheet, column, is_amount)) affirms_ = false;
    has_states_ = spelt_out || key_.ends_with("status") ||
                  is_among(key_, "state service servicestate condition switch breaker");
    // Among people, an active node or a status of 0 may mean anything.
    may_obey_ = sheet.holds_nodes() ? spelt_out || (affirms_ && key_.ends_with("service"))
                                    : affirms_ || has_states_;
  }

  /// By row, whether it is out of service; nothing unless every row says so clearly.
  [[nodiscard]] std::optional<std::vector<bool>> idle_rows(const Limits& limits) const {
    if (!may_obey_) return std::nullopt;
    std::vector<bool> idle(sheet_.size());
    Ticker ticker(limits);
    for (std::size_t row = 0; row < idle.size(); ++row) {
      ticker.tick();
      const std::string_view cell = sheet_.cell(column_, row);
      if (cell.empty() || is_selected(sheet_, column_, row)) continue;
      const std::optional<bool> serves = says(cell);
      if (!serves) return std::nullopt;
      idle[row] = !*serves;
    }
    return telling_blank() ? std::nullopt : std::optional(std::move(idle));
  }

  /// A row that may be out of service.
  [[nodiscard]] std::optional<std::size_t> doubtful_row() const {
    const auto filled = [](std::string_view cell) { return !cell.empty(); };
    if (is_among(key_, unclear_words) || is_among(key_, "up down")) {
      if (!holds_yes_or_no(sheet_, column_)) return std::nullopt;
      const bool idle_if = !is_among(key_, "up open");
      return first_row(sheet_, column_,
                       [&](std::string_view cell) { return yes_or_no(cell) == idle_if; });
    }
    if (!affirms_ && !has_states_) return row_that_may_not_count();
    if (column_.clash > 0) sheet_.use(column_);
    // Beside a word for being in service, any other status is likely to say otherwise.
    const bool contrasts =
        key_.ends_with("status") && first_row(sheet_, column_, [](std::string_view cell) {
          return is_among(table::folded(cell), serving_words);
        });
    const bool two_valued = key_.ends_with("status") || holds_yes_or_no(sheet_, column_);
    const auto row = first_row(sheet_, column_, [&](std::string_view cell) {
      if (affirms_ || contrasts) return filled(cell) && says(cell) != true;
      return says(cell) == false || is_among(table::folded(cell), unclear_words) ||
             (two_valued && yes_or_no(cell) == false);
    });
    return row ? row : telling_blank();
  }

 private:
  [[nodiscard]] std::optional<bool> says(std::string_view cell) const {
    if (affirms_ ||
        is_among(key_, "status brstatus servicestatus operatingstatus operationalstatus")) {
      if (const std::optional<bool> yes = yes_or_no(cell)) return *yes != negates_;
    }
    const std::string word = table::folded(cell);
    if (is_among(word, serving_words) || word == "in") return true;
    if (is_among(word, idle_words) || word == "out") return false;
    if ((word.starts_with("not") || word.starts_with("non")) &&
        is_among(word.substr(3), serving_words))
      return false;
    return std::nullopt;
  }

  /// In a column of yes and no whose name only hints at service, such as `active_2030`.
  [[nodiscard]] std::optional<std::size_t> row_that_may_not_count() const {
    const bool idle_if = holds_any(key_, {"outofservice", "inactive", "disabled", "offline",
                                          "outage", "decommission", "ignore"});
    const bool hints = idle_if || is_among(key_, "include included use keep valid on") ||
                       holds_any(key_, {"inservice", "active", "enabled", "online", "operational"});
    if (!hints || !holds_yes_or_no(sheet_, column_)) return std::nullopt;
    return first_row(sheet_, column_,
                     [&](std::string_view cell) { return yes_or_no(cell) == idle_if; });
  }

  /// Beside rows that are marked as in service, one without a mark may mean the opposite.
  [[nodiscard]] std::optional<std::size_t> telling_blank() const {
    const auto serves = [&](std::string_view cell) { return says(cell) == true; };
    for (std::size_t row = 0; row < sheet_.size() && !negates_; ++row) {
      const std::size_t at = sheet_.index(row);
      const bool has_row = column_.file.empty() || column_.lines[at] > 0;
      if (!has_row || !column_.cells[at].empty() || is_selected(sheet_, column_, row)) continue;
      const bool marks = (affirms_ || key_ == "status") && first_row(sheet_, column_, serves);
      return marks ? std::optional(row) : std::nullopt;
    }
    return std::nullopt;
  }

  const Sheet& sheet_;
  const Column& column_;
  std::string key_;
  bool affirms_ = false;     // Whether its name makes a claim, to which cells say yes or no.
  bool negates_ = false;     // Whether that claim is to be out of service.
  bool has_states_ = false;  // Whether its name is such as `status`.
  bool may_obey_ = false;
};

/// By row, whether it is to be left out. Notes how many are, and why.
std::vector<bool> rows_out_of_service(const Sheet& sheet, const ColumnRules& rules,
                                      std::vector<std::string>& notes, const Limits& limits) {
  const auto note = [&](const std::vector<bool>& rows, const std::string& cause) {
    const std::size_t count = std::ranges::count(rows, true);
    if (count == 0) return;
    notes.push_back(fmt::format("left out {} {}",
                                counted(count, sheet.holds_nodes() ? "node" : "edge"), cause));
  };
  std::vector<bool> gone = rules.unwanted(sheet, sheet.owner(), limits);
  note(gone, "that " FLAG("--without") " selects");
  for (const Column& column : sheet.columns().all) {
    if (!has_unread_rows(column)) continue;
    const std::optional<std::vector<bool>> idle = ServiceColumn(sheet, column).idle_rows(limits);
    if (!idle || !first_row(sheet, column, [](std::string_view cell) { return !cell.empty(); }))
      continue;
    sheet.use(column);
    note(*idle, fmt::format("out of service by the column {}; {} leaves all in",
                            table::shown(column.name), ignore_flag(sheet, column)));
    for (std::size_t row = 0; row < gone.size(); ++row) gone[row] = gone[row] || (*idle)[row];
  }
  return gone;
}

void take_out_of_service(Graph& graph, const std::vector<bool>& gone) {
  for (std::size_t i = 0; i < gone.size(); ++i) {
    if (gone[i]) graph.out_of_service.push_back(graph.edges[i]);
  }
  graph.drop_edges(gone);
}

}  // namespace

void obey_edge_service(Graph& graph, const ColumnRules& rules, const Limits& limits) {
  take_out_of_service(graph,
                      rows_out_of_service(Sheet::of_edges(graph), rules, graph.notes, limits));
}

void obey_node_service(Graph& graph, const ColumnRules& rules, const Limits& limits) {
  const std::vector<bool> idle =
      rows_out_of_service(Sheet::of_nodes(graph), rules, graph.notes, limits);
  if (std::ranges::count(idle, true) == 0) return;
  std::vector<bool> gone;
  gone.reserve(graph.edges.size());
  for (const Edge& edge : graph.edges) gone.push_back(idle[edge.from] || idle[edge.to]);
  take_out_of_service(graph, gone);
  graph.idle_nodes = idle;
}

void doubt_service(const Sheet& sheet) {
  for (const Column& column : sheet.columns().all) {
    if (!has_unread_rows(column)) continue;
    const std::optional<std::size_t> row = ServiceColumn(sheet, column).doubtful_row();
    if (!row) continue;
    throw sheet.question(
        column, *row,
        fmt::format(
            "which may mean that it is out of service; pass a condition such as {} for "
            "what to leave out, or {} to keep all",
            selector_flag(FLAG("--without"), sheet.flag_name(column), sheet.cell(column, *row)),
            ignore_flag(sheet, column)));
  }
}

}  // namespace oddsmith::network
