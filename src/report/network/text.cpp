#include "report/network/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "read/table/writer.hpp"
#include "report/json_parts.hpp"

namespace oddsmith::report {
namespace {

constexpr std::size_t most_unchosen_shown = 10;

/// With `--at-least`, the objective is the cost.
bool seeks_cheapest(const NetworkResult& result) {
  return std::ranges::count(result.constraints, "value", &ConstraintResult::name) > 0;
}

/// Whether the value shows too little of its loss.
bool is_nearly_whole(const Worth& worth) {
  return !worth.sampled && worth.loss > 0 && worth.loss < 1e-7 * worth.value;
}

/// Leaves out the budgets, but for the last, at which the value is proved not to rise.
Rows curve_rows(const NetworkResult& result, bool blocks) {
  Rows rows;
  for (const CurvePoint& point : result.curve) {
    std::vector<std::string> row{value_text(point.budget), worth_text(point.best)};
    if (point.bound != point.best.value)
      row.push_back(fmt::format("at {} {:.6g}", blocks ? "least" : "most", point.bound));
    if (is_nearly_whole(point.best)) row[1] += fmt::format(" (loss {:.6g})", point.best.loss);
    const bool flat =
        !rows.empty() && row.size() == 2 && rows.back().size() == 2 && row[1] == rows.back()[1];
    if (!flat || &point == &result.curve.back()) rows.push_back(std::move(row));
  }
  return rows;
}

std::string names_text(const std::vector<std::string>& names) {
  return fmt::format("{}", fmt::join(names, ", "));
}

std::string item_json(const Pick& pick) {
  return pick.row > 0 ? list(pick.nodes, &json_string) : json_string(pick.nodes[0]);
}
std::string row_json(const Pick& pick) { return pick.row > 0 ? std::to_string(pick.row) : "null"; }
std::string upgrade_json(const Pick& pick) {
  return pick.upgrade.empty() ? "null" : json_string(pick.upgrade);
}

std::string importance_json(const Importance& each) {
  Object object;
  object.add("item", item_json(each.item));
  if (each.item.row > 0) object.add("row", row_json(each.item));
  if (!each.item.upgrade.empty()) object.add("upgrade", upgrade_json(each.item));
  return object.add("chosen", each.chosen ? "true" : "false")
      .add("effect", number(each.effect))
      .add("cost", number(each.item.cost))
      .text();
}

Rows importance_rows(const NetworkResult& result) {
  Rows rows{{"choice", "chosen", "cost", "effect"}};
  for (std::size_t unchosen = 0; const auto& [item, chosen, effect] : result.importance) {
    if (!chosen && ++unchosen > most_unchosen_shown) continue;
    rows.push_back(
        {pick_text(item), chosen ? "yes" : "no", value_text(item.cost),
         result.importance_is_sampled ? fmt::format("about {:.3g}", effect) : value_text(effect)});
  }
  return rows;
}

std::string curve_json(const CurvePoint& point, bool blocks) {
  Object object;
  const bool proved = !point.best.sampled && point.bound == point.best.value;
  object.add("budget", number(point.budget)).add("objective", number(point.best.value));
  if (!blocks) object.add("loss", number(point.best.loss));
  object.add("bound", number(point.bound))
      .add("status", json_string(proved ? "optimal" : "feasible"));
  if (point.best.sampled) object.add("interval", interval(*point.best.sampled));
  return object.text();
}

}  // namespace

std::string worth_text(const Worth& worth) {
  return worth.sampled ? estimate_text(worth.value, *worth.sampled) : value_text(worth.value);
}

std::string pick_text(const Pick& pick) {
  return fmt::format("{}{}{}", fmt::join(pick.nodes, " - "), pick.upgrade.empty() ? "" : ": ",
                     pick.upgrade);
}

Rows requirement_rows(const NetworkResult& result) {
  Result required;
  std::ranges::copy_if(
      result.constraints, std::back_inserter(required.constraints),
      [](const ConstraintResult& each) { return each.name.starts_with("require"); });
  Rows rows = constraint_rows(required);
  for (std::size_t i = 0; i < rows.size() && result.worth && result.worth->sampled; ++i)
    rows[i][1] = fmt::format("about {:.6g}", required.constraints[i].value);
  return rows;
}

Rows network_summary(const NetworkResult& result, NetworkTask task) {
  const auto plural = [](std::uint64_t count) { return count == 1 ? "" : "s"; };
  Rows rows = summary(result);
  rows.insert(rows.begin(),
              {"Network", fmt::format("{} node{}, {} edge{}, {}", result.nodes,
                                      plural(result.nodes), result.edges, plural(result.edges),
                                      result.directed ? "directed" : "undirected")});
  const InputColumns& columns = result.columns;
  if (!columns.unused.empty())
    rows.insert(rows.begin() + 1, {"Unused", names_text(columns.unused)});
  if (!columns.used.empty()) rows.insert(rows.begin() + 1, {"Columns", names_text(columns.used)});
  Rows more;
  // A bare evaluation has no plan to speak of.
  const bool is_bare = task == NetworkTask::reliability && !result.gain;
  if (result.worth && seeks_cheapest(result)) {
    for (std::vector<std::string>& row : rows) {
      if (row[0] == "Objective") row[1] += " (the plan's cost)";
      if (row[0] == "Bound") row[1] += " (on the cost)";
    }
    more.push_back({"Value", worth_text(*result.worth)});
  } else if (result.worth && is_bare) {
    more.push_back({"Loss", result.worth->sampled ? fmt::format("about {:.3g}", result.worth->loss)
                                                  : value_text(result.worth->loss)});
  } else if (result.worth) {
    const auto budget = std::ranges::find(result.constraints, "budget", &ConstraintResult::name);
    more.push_back(
        {"Cost", value_text(result.cost) + (budget == result.constraints.end()
                                                ? ""
                                                : " of " + value_text(budget->upper.value_or(0)))});
  }
  if (result.worth && result.gain) {
    const auto& [baseline, gain, sampled, bound, gap] = *result.gain;
    const auto amount = [&](double value) {
      return result.worth->sampled ? fmt::format("about {:.6g}", value) : value_text(value);
    };
    more.insert(more.begin() + (seeks_cheapest(result) ? 1 : 0),
                {{"Baseline", baseline == 0 ? "0" : amount(baseline)},
                 {"Gain", worth_text({gain, sampled})},
                 {"Loss", amount(result.worth->loss)}});
    if (task == NetworkTask::block)
      std::erase_if(more, [](const auto& each) { return each[0] == "Loss"; });
    const auto row = std::ranges::find_if(rows, [](const auto& each) { return each[0] == "Gap"; });
    if (bound && gap && row != rows.end())
      (*row)[1] = fmt::format("{:.3g}% of the gain, which is at most {:.6g}", 100 * *gap, *bound);
  }
  if (result.weight_at_sources) {
    more.push_back({"Left out", fmt::format("a weight of {} at the sources",
                                            value_text(*result.weight_at_sources))});
  }
  rows.insert(rows.end() - 2, more.begin(), more.end());
  return rows;
}

// Beside edges, a node is written as an edge from itself to itself, without a row.
Rows plan_rows(const NetworkResult& result) {
  const bool edges = result.has_ends;
  const bool labelled = std::ranges::any_of(result.plan, [](const Pick& pick) {
    return !pick.labels.front().empty() || !pick.labels.back().empty();
  });
  using Row = std::vector<std::string>;
  Rows rows{edges ? Row{"from", "to", "row", "cost"} : Row{"node", "cost"}};
  if (result.has_upgrades) rows[0].emplace_back("upgrade");
  if (labelled) rows[0].emplace_back(edges ? "from_label" : "label");
  if (labelled && edges) rows[0].emplace_back("to_label");
  for (const Pick& pick : result.plan) {
    Row& row = rows.emplace_back(Row{pick.nodes.front()});
    if (edges)
      row.insert(row.end(), {pick.nodes.back(), pick.row > 0 ? std::to_string(pick.row) : ""});
    row.push_back(fmt::format("{:.15g}", pick.cost));
    if (result.has_upgrades) row.push_back(pick.upgrade);
    if (labelled) row.push_back(pick.labels.front());
    if (labelled && edges) row.push_back(pick.labels.back());
  }
  return rows;
}

std::string network_table(const NetworkResult& result, NetworkTask task) {
  std::string text = aligned(network_summary(result, task), "");
  if (result.solutions) {
    text += section(fmt::format("Seed sets ({}{})", result.solutions->size(),
                                result.stopped.empty() ? "" : " so far"),
                    solution_rows(result));
  }
  if (result.gain) {
    Rows rows = result.plan.empty() ? Rows() : plan_rows(result);
    const auto nodes = std::ranges::count(result.plan, 0, &Pick::row);
    for (std::size_t i = 0; i < result.plan.size() && result.has_ends; ++i) {
      if (result.plan[i].row == 0) rows[i + 1][1] = "(node)";
    }
    const char* title = task == NetworkTask::spread ? "Seeds"
                        : !result.has_ends          ? "Nodes"
                        : nodes > 0                 ? "Edges and nodes"
                                                    : "Edges";
    text += section(fmt::format("{} ({})", title, result.plan.size()), rows);
  }
  if (const Rows rows = requirement_rows(result); !rows.empty())
    text += section("Requirements", rows);
  if (!result.importance.empty()) text += section("Importance", importance_rows(result));
  if (!result.curve.empty())
    text += section("Best value by budget", curve_rows(result, task == NetworkTask::block));
  return text;
}

std::string network_json(const NetworkResult& result, NetworkTask task) {
  const bool blocks = task == NetworkTask::block;
  Object object = result_object(result, list(result.plan, &item_json));
  if (result.has_ends) object.add("edge_rows", list(result.plan, &row_json));
  if (result.has_upgrades) object.add("upgrades", list(result.plan, &upgrade_json));
  if (result.worth) {
    object.add("cost", number(result.cost)).add("value", number(result.worth->value));
    if (result.worth->sampled) object.add("value_interval", interval(*result.worth->sampled));
    if (!blocks) object.add("loss", number(result.worth->loss));
  }
  if (result.gain) {
    object.add("baseline", number(result.gain->baseline)).add("gain", number(result.gain->value));
    if (result.gain->sampled) object.add("gain_interval", interval(*result.gain->sampled));
    if (result.gain->bound)
      object.add("gain_bound", number(result.gain->bound))
          .add("gain_gap", number(result.gain->gap));
  }
  if (result.weight_at_sources) object.add("weight_at_sources", number(result.weight_at_sources));
  if (!result.curve.empty())
    object.add("curve", list(result.curve,
                             [&](const CurvePoint& point) { return curve_json(point, blocks); }));
  if (!result.importance.empty()) {
    object.add("importance", list(result.importance, &importance_json))
        .add("importance_is_sampled", result.importance_is_sampled ? "true" : "false");
  }
  object.add("network", Object()
                            .add("nodes", std::to_string(result.nodes))
                            .add("edges", std::to_string(result.edges))
                            .add("directed", result.directed ? "true" : "false")
                            .text());
  object.add("columns", Object()
                            .add("used", list(result.columns.used, &json_string))
                            .add("unused", list(result.columns.unused, &json_string))
                            .text());
  return object.add("notes", list(result.notes, &json_string)).text() + "\n";
}

std::string network_csv(const NetworkResult& result, char separator) {
  std::string text;
  if (result.solutions) {
    text = fmt::format("set{}node\n", separator);
    for (std::size_t i = 0; i < result.solutions->size(); ++i) {
      const std::vector<std::string>& set = (*result.solutions)[i];
      for (const std::string& node : set.empty() ? std::vector<std::string>(1) : set) {
        table::append_row(text, std::vector{std::to_string(i + 1), node}, separator);
      }
    }
  } else {
    for (const std::vector<std::string>& row : plan_rows(result))
      table::append_row(text, row, separator);
  }
  // Without a byte order mark, Excel takes UTF-8 for the local encoding.
  const bool plain = std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
  return plain ? text : "\xEF\xBB\xBF" + text;
}

}  // namespace oddsmith::report
