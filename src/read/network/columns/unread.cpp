#include "read/network/columns/columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "read/network/columns/words.hpp"
#include "read/table/text.hpp"

namespace oddsmith::network {
namespace {

constexpr std::string_view chance_words =
    "probability probabilities prob p reliability availability";

bool names_failure(std::string_view key) {
  return holds_any(key, {"fail", "outage", "unavailab", "unreliab"}) || key == "pof";
}

bool names_chance(std::string_view key) {
  return holds_any(key, {"probab", "reliab", "availab", "surviv", "chance", "adoption"}) ||
         is_among(key, "p pup pok susceptibility uptime") || key.ends_with("prob") ||
         (key.starts_with("prob") && !holds_any(key, {"probe", "problem"})) || names_failure(key);
}

/// The first row whose value is not `harmless`, if the column's numbers could be probabilities.
std::optional<std::size_t> row_with_chance(const Sheet& sheet, const Column& column,
                                           double harmless) {
  // A column `p` with larger numbers holds powers or pressures, but others may hold percentages.
  const double most = gist(column) == "p" ? 1 : 100;
  const auto value = [](std::string_view cell) { return table::any_number(cell); };
  if (first_row(sheet, column, [&](std::string_view cell) {
        return value(cell).value_or(0) < 0 || value(cell) > most;
      }))
    return std::nullopt;
  return first_row(sheet, column, [&](std::string_view cell) {
    return value(cell).value_or(harmless) != harmless;
  });
}

void doubt_node_chances(const Sheet& sheet, const Column& column, const Bearing& bearing) {
  const std::string key = gist(column);
  const bool threshold = bearing.has_thresholds && is_among(key, "threshold theta");
  if (!threshold && (!names_chance(key) || bearing.has_node_chances)) return;
  const auto row = row_with_chance(sheet, column, threshold ? -1 : names_failure(key) ? 0 : 1);
  if (!row) return;
  throw sheet.question(
      column, *row,
      fmt::format("but {}; pass {} to go on without it",
                  threshold ? "the linear threshold model draws each threshold at random"
                            : "a node never fails unless " FLAG(
                                  "--node-probability") " names its chance to stand",
                  ignore_flag(sheet, column)));
}

void doubt_edge_chances(const Sheet& sheet, const Column& column, const Column& presumed) {
  const std::string key = gist(column);
  const bool rivals = gist(presumed) == "weight" ? names_chance(key) : is_among(key, chance_words);
  const bool fails = names_failure(key) && holds_any(key, {"prob", "chance", "pfail"});
  // A joined table takes the place of the network's column of the same name.
  if (!(rivals || fails) || (key == gist(presumed) && column.file != presumed.file)) return;
  if (!row_with_chance(sheet, column, -1)) return;
  for (std::size_t row = 0; row < sheet.size(); ++row) {
    const double own = table::any_number(sheet.cell(column, row)).value_or(-1);
    const double taken = table::any_number(sheet.cell(presumed, row)).value_or(-1);
    if (std::abs((fails ? 1 - own : own) - taken) < 1e-12) continue;
    throw sheet.question(column, row,
                         fmt::format("and may hold the probabilities as well as {0} does; name the "
                                     "chance that an edge works, as in " FLAG("--probability {0}"),
                                     table::shown(presumed.name)));
  }
}

void doubt_multiplicity(const Sheet& sheet, const Column& column) {
  if (!is_among(gist(column),
                "circuits ncircuits numcircuits numberofcircuits noofcircuits circuitcount "
                "parallel nparallel numparallel multiplicity"))
    return;
  const auto row =
      first_row(sheet, column, [](std::string_view cell) { return table::any_number(cell) > 1; });
  if (!row) return;
  throw sheet.question(column, *row,
                       fmt::format("but a row is one edge; give each parallel edge its own row, or "
                                   "pass {} if they fail together",
                                   ignore_flag(sheet, column)));
}

void doubt_limits_on_choice(const Sheet& sheet, const Column& column) {
  const std::string key = gist(column);
  const bool forces = is_among(key, "forced force required mandatory must");
  const bool forbids = is_among(key, "forbidden forbid excluded exclude banned");
  const bool allows = is_among(key,
                               "candidate eligible allowed selectable seedable upgradable "
                               "upgradeable reinforceable canreinforce canupgrade canseed");
  if (!(forces || forbids || allows) || !holds_yes_or_no(sheet, column)) return;
  if (column.clash > 0) sheet.use(column);
  const auto row = first_row(sheet, column, [&](std::string_view cell) {
    return yes_or_no(cell).value_or(false) != allows;
  });
  if (!row) return;
  throw sheet.question(
      column, *row,
      fmt::format("and seems to say what {} be chosen; pass {}, or {}", forces ? "must" : "may",
                  selector_flag(forces ? FLAG("--force") : FLAG("--forbid"), column.name,
                                sheet.cell(column, *row)),
                  ignore_flag(sheet, column)));
}

/// Weights and costs count only if a flag names them, but a table is not joined for nothing.
void doubt_idle_table(const Sheet& sheet, const Column& column, const Bearing& bearing) {
  const std::string key = gist(column);
  const bool weighs = bearing.has_targets && sheet.holds_nodes() && is_among(key, "weight weights");
  const bool costs = sheet.holds_nodes() == bearing.chooses_nodes && is_among(key, "cost costs");
  const auto serves = [&](const Column& other) {
    return other.file == column.file && other.used && !other.is_key;
  };
  if (column.file.empty() || !(weighs || costs) || std::ranges::any_of(sheet.columns().all, serves))
    return;
  const auto row = first_row(sheet, column, [](std::string_view cell) {
    return table::any_number(cell).value_or(1) != 1;
  });
  if (!row) return;
  throw sheet.question(
      column, *row,
      fmt::format("but nothing of its table is used; pass {}, or {}",
                  with_value(weighs ? FLAG("--weight") : FLAG("--cost"), table::shown(column.name)),
                  ignore_flag(sheet, column)));
}

}  // namespace

void doubt_unread_columns(const Graph& graph, const Bearing& bearing) {
  for (const Sheet& sheet : {Sheet::of_edges(graph), Sheet::of_nodes(graph)}) {
    doubt_service(sheet);
    for (const Column& column : sheet.columns().all) {
      if (has_unread_rows(column) && bearing.searches &&
          sheet.holds_nodes() == bearing.chooses_nodes)
        doubt_limits_on_choice(sheet, column);
      if (!is_unread(column)) continue;
      doubt_idle_table(sheet, column, bearing);
      if (sheet.holds_nodes()) {
        doubt_node_chances(sheet, column, bearing);
      } else {
        doubt_multiplicity(sheet, column);
        if (bearing.presumed_probabilities != nullptr)
          doubt_edge_chances(sheet, column, *bearing.presumed_probabilities);
      }
    }
  }
}

ColumnUse column_use(const Graph& graph) {
  ColumnUse all;
  for (const std::string& name : graph.key_columns) all.add(name, true);
  for (const Columns* columns : {&graph.edge_columns, &graph.node_columns}) {
    for (const Column& column : columns->all) all.add(column.name, column.used);
  }
  all.add(graph.other_columns);
  return all;
}

}  // namespace oddsmith::network
