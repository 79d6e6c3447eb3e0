// A policy as a tree, in text and in HTML.
#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include "report/policy/parts.hpp"
#include "report/policy/report.hpp"
#include "report/text.hpp"

namespace oddsmith::report {
namespace {

/// The decisions that are made after one history.
struct Branch {
  std::size_t depth = 0;
  std::string seen;  // Since the parent's decisions.
  std::string decisions;
};

/// In depth-first order. `show(i)` describes the i-th rule.
std::vector<Branch> branches(const std::vector<PolicyRule>& rules,
                             const std::vector<std::string>& observations,
                             const std::function<std::string(std::size_t)>& show) {
  std::vector<std::size_t> lengths{0};  // Of the histories at each depth.
  for (const PolicyRule& rule : rules) {
    if (rule.observed.size() != lengths.back()) lengths.push_back(rule.observed.size());
  }
  std::vector<std::size_t> order(rules.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(
      order, [&](std::size_t a, std::size_t b) { return rules[a].observed < rules[b].observed; });
  std::vector<Branch> tree;
  const PolicyRule* previous = nullptr;
  for (const std::size_t index : order) {
    const PolicyRule& rule = rules[index];
    if (previous == nullptr || previous->observed != rule.observed) {
      Branch& branch = tree.emplace_back();
      branch.depth = std::ranges::find(lengths, rule.observed.size()) - lengths.begin();
      for (std::size_t i = branch.depth == 0 ? 0 : lengths[branch.depth - 1];
           i < rule.observed.size(); ++i) {
        branch.seen += fmt::format("{}{} = {}", branch.seen.empty() ? "if " : ", ", observations[i],
                                   rule.observed[i]);
      }
    }
    tree.back().decisions += (tree.back().decisions.empty() ? "" : ", ") + show(index);
    previous = &rule;
  }
  return tree;
}

std::vector<Branch> branches(const PolicyResult& result) {
  return branches(result.policy, result.observations, [&](std::size_t i) {
    return fmt::format("{} = {}", result.policy[i].variable, result.policy[i].value);
  });
}

std::string tree_text(const std::vector<Branch>& tree) {
  std::string text;
  for (const auto& [depth, seen, decisions] : tree) {
    text.append(2 * (depth + 1 - tree[0].depth), ' ');
    text += printable(seen.empty() ? decisions : fmt::format("{}:  {}", seen, decisions)) + "\n";
  }
  return text;
}

std::string tree_html(const std::vector<Branch>& tree) {
  const bool is_short = tree.size() <= 100;
  std::string html;
  for (std::size_t i = 0; i < tree.size(); ++i) {
    const std::size_t next = tree[i + 1 < tree.size() ? i + 1 : 0].depth;
    const std::string line = fmt::format("<span class=\"seen\">{}</span> <b>{}</b>",
                                         escape_html(tree[i].seen), escape_html(tree[i].decisions));
    if (next > tree[i].depth) {
      html += fmt::format("<details{}><summary>{}</summary>\n", is_short || i == 0 ? " open" : "",
                          line);
      continue;
    }
    html += fmt::format("<div class=\"leaf\">{}</div>\n", line);
    for (std::size_t depth = tree[i].depth; depth > next; --depth) html += "</details>\n";
  }
  return html;
}

Rows summary_of(const PolicyResult& result) {
  Rows rows = summary(summary_result(result));
  if (result.count)
    rows.insert(rows.begin() + 1,
                {"Policies", (result.stopped.empty() ? "" : "at least ") + *result.count});
  return rows;
}

Rows state_rows(const PolicyResult& result) {
  Rows rows;
  for (const auto& [variable, is_decision, next] : result.states) {
    std::vector<std::string> ways;
    ways.reserve(next.size());
    for (const auto& [value, to] : next)
      ways.push_back(fmt::format("{} to {}", value, to ? std::to_string(*to) : "the end"));
    const std::optional<std::size_t> after = next[0].second;
    rows.push_back({std::to_string(rows.size()),
                    is_decision
                        ? fmt::format("{} = {}{}", variable, next[0].first,
                                      after ? fmt::format(", and go to {}", *after) : "")
                        : fmt::format("see {}, and go from {}", variable, fmt::join(ways, ", "))});
  }
  return rows;
}

}  // namespace

Result summary_result(const PolicyResult& result) {
  Result common;
  common.status = result.status;
  common.objective = result.objective;
  common.bound = result.bound;
  common.gap = result.gap;
  common.constraints = result.chances;
  common.method = result.method;
  common.reason = result.reason;
  common.stopped = result.stopped;
  common.stats = result.stats;
  return common;
}

Rows chance_rows(const std::vector<ConstraintResult>& chances, std::string_view before_threshold) {
  Rows rows;
  for (const ConstraintResult& chance : chances) {
    rows.push_back({chance.name, value_text(chance.value),
                    std::string(before_threshold) + value_text(chance.lower.value_or(0))});
  }
  return rows;
}

Page policy_frame(const Rows& summary, const std::vector<ConstraintResult>& chances,
                  const std::string& model_name) {
  Page page{"Policy for " + model_name, {}, {}};
  for (const auto& row : summary) page.summary.emplace_back(row[0], row[1]);
  if (!chances.empty())
    page.body += html_section(
        "Chances",
        html_table({"Condition", "Probability reached", "Threshold"}, chance_rows(chances, "")));
  return page;
}

std::string policy_table(const PolicyResult& result) {
  std::string text = aligned(summary_of(result), "");
  if (!result.states.empty()) {
    text += section("Policy by state, from 0", state_rows(result));
  } else if (!result.policy.empty()) {
    text += "\nPolicy\n" + tree_text(branches(result));
  }
  if (!result.chances.empty()) text += section("Chances", chance_rows(result.chances, "at least "));
  return text;
}

std::string policy_page(const PolicyResult& result, const std::string& model_name) {
  Page page = policy_frame(summary_of(result), result.chances, model_name);
  page.style =
      "details > details, details > .leaf { margin-left: .35rem; padding-left: 1.2rem; "
      "border-left: 1px solid var(--rule); }\n"
      "summary { cursor: pointer; }\n.seen { color: var(--faint); }\n";
  if (!result.states.empty()) {
    page.body +=
        html_section("Policy by state, from 0", html_table({"State", "Step"}, state_rows(result)));
  } else if (!result.policy.empty()) {
    page.body += html_section("Policy", tree_html(branches(result)));
  }
  return html_page(page);
}

std::string domains_table(const PolicyDomains& domains) {
  if (domains.slots.empty()) return "Propagation fails, so no policy exists\n";
  return "Domains\n" + tree_text(branches(domains.slots, domains.observations, [&](std::size_t i) {
           return fmt::format("{} in {{{}}}", domains.slots[i].variable,
                              fmt::join(domains.values[i], ", "));
         }));
}

}  // namespace oddsmith::report
