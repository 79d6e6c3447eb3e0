#include "compile/general/cycles.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <queue>
#include <set>

#include "diagram/bdd/manager.hpp"
#include "diagram/sdd/manager.hpp"

namespace oddsmith {
namespace {

/// Drops the rules that no wanted atom depends on, as happens once guards are false.
template <class Function>
void drop_unneeded(std::vector<bool> needed, std::vector<CycleRule<Function>>& rules) {
  std::vector<std::vector<std::uint32_t>> needs(needed.size());
  for (const auto& rule : rules)
    needs[rule.head].insert(needs[rule.head].end(), rule.needs.begin(), rule.needs.end());
  std::vector<std::uint32_t> queue;
  for (std::uint32_t atom = 0; atom < needed.size(); ++atom) {
    if (needed[atom]) queue.push_back(atom);
  }
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const std::uint32_t atom : needs[queue[next]]) {
      if (!needed[atom]) queue.push_back(atom);
      needed[atom] = true;
    }
  }
  std::erase_if(rules, [&](const auto& rule) { return !needed[rule.head]; });
}

/// Applies rules until none adds anything.
template <class Function>
std::vector<Function> iterate(std::size_t atoms, const std::vector<CycleRule<Function>>& rules,
                              const Function& nothing, const Limits& limits) {
  std::vector<Function> holds(atoms, nothing);
  std::vector<std::vector<std::uint32_t>> waiting_on(atoms);
  std::deque<std::uint32_t> queue;
  std::vector<bool> queued(rules.size());
  for (std::uint32_t index = 0; index < rules.size(); ++index) {
    for (const std::uint32_t atom : rules[index].needs) waiting_on[atom].push_back(index);
    if (rules[index].needs.empty()) queue.push_back(index);
  }
  Ticker ticker(limits);
  for (; !queue.empty(); queue.pop_front()) {
    ticker.tick();
    const CycleRule<Function>& rule = rules[queue.front()];
    queued[queue.front()] = false;
    Function derived = rule.guard;
    for (const std::uint32_t atom : rule.needs) derived &= holds[atom];
    derived |= holds[rule.head];
    if (derived == holds[rule.head]) continue;
    holds[rule.head] = std::move(derived);
    for (const std::uint32_t index : waiting_on[rule.head]) {
      if (!queued[index]) queue.push_back(index);
      queued[index] = true;
    }
  }
  return holds;
}

/// Gaussian elimination, for rules that need at most one atom each. Every function on the way says
/// that a path exists within some part of the graph, and those are far smaller than the "within so
/// many steps" of iteration.
template <class Function>
std::vector<Function> eliminate(std::vector<bool> wanted,
                                const std::vector<CycleRule<Function>>& rules,
                                const Function& nothing, const Limits& limits) {
  const std::size_t atoms = wanted.size();
  std::vector<Function> holds(atoms, nothing);
  std::vector<std::map<std::uint32_t, Function>> needs(atoms);
  std::vector<std::set<std::uint32_t>> users(atoms);
  const auto add_arc = [&](std::uint32_t head, std::uint32_t needed, const Function& guard) {
    if (head == needed) return;
    const auto [arc, fresh] = needs[head].try_emplace(needed, guard);
    if (!fresh) arc->second |= guard;
    users[needed].insert(head);
  };
  for (const CycleRule<Function>& rule : rules) {
    if (rule.needs.empty()) {
      holds[rule.head] |= rule.guard;
    } else {
      add_arc(rule.head, rule.needs[0], rule.guard);
    }
  }

  using Rank = std::pair<std::size_t, std::uint32_t>;
  const auto rank = [&](std::uint32_t atom) {
    return Rank(needs[atom].size() * users[atom].size(), atom);
  };
  std::priority_queue<Rank, std::vector<Rank>, std::greater<>> queue;
  for (std::uint32_t atom = 0; atom < atoms; ++atom) queue.push(rank(atom));
  std::vector<std::uint32_t> order;
  std::vector<bool> gone(atoms);
  Ticker ticker(limits);
  while (!queue.empty()) {
    const Rank next = queue.top();
    const std::uint32_t atom = next.second;
    queue.pop();
    if (gone[atom] || next != rank(atom)) continue;
    gone[atom] = true;
    order.push_back(atom);
    for (const auto& [needed, guard] : needs[atom]) users[needed].erase(atom);
    for (const std::uint32_t user : users[atom]) {
      const Function through = std::move(needs[user].extract(atom).mapped());
      holds[user] |= through & holds[atom];
      for (const auto& [needed, guard] : needs[atom]) {
        ticker.tick();
        if (needed != user) add_arc(user, needed, through & guard);
      }
    }
    for (const std::uint32_t user : users[atom]) queue.push(rank(user));
    for (const auto& [needed, guard] : needs[atom]) queue.push(rank(needed));
  }
  for (const std::uint32_t atom : order) {
    if (!wanted[atom]) needs[atom].clear();
    for (const auto& [needed, guard] : needs[atom]) wanted[needed] = true;
  }
  for (auto atom = order.rbegin(); atom != order.rend(); ++atom) {
    ticker.tick();
    for (const auto& [needed, guard] : needs[*atom]) holds[*atom] |= guard & holds[needed];
    needs[*atom].clear();
  }
  return holds;
}

}  // namespace

template <class Manager>
std::vector<FunctionOf<Manager>> least_model(const std::vector<bool>& wanted,
                                             std::vector<CycleRule<FunctionOf<Manager>>> rules,
                                             Manager& manager, const Limits& limits) {
  drop_unneeded(wanted, rules);
  const auto linear = [](const auto& rule) { return rule.needs.size() <= 1; };
  const auto nothing = manager.constant(false);
  return std::ranges::all_of(rules, linear) ? eliminate(wanted, rules, nothing, limits)
                                            : iterate(wanted.size(), rules, nothing, limits);
}

template std::vector<bdd::Bdd> least_model(const std::vector<bool>&,
                                           std::vector<CycleRule<bdd::Bdd>>, bdd::Manager&,
                                           const Limits&);
template std::vector<sdd::Sdd> least_model(const std::vector<bool>&,
                                           std::vector<CycleRule<sdd::Sdd>>, sdd::Manager&,
                                           const Limits&);

}  // namespace oddsmith
