#include "methods/elimination/and_or.hpp"

#include <numeric>

#include "support/repeats.hpp"

namespace oddsmith::elimination {
namespace {

double log_sum(double a, double b) {
  const double top = std::max(a, b);
  return top == -unlimited ? top : top + std::log1p(std::exp(std::min(a, b) - top));
}

}  // namespace

std::uint32_t best_by_bounds(std::uint32_t unit, const MiniBuckets& bounds, const Assignment& world,
                             const Potentials& potentials) {
  std::vector<double> totals(potentials.values(unit));
  add_along(bounds.buckets[unit].tables, unit, world, totals, potentials);
  add_along(bounds.buckets[unit].received, unit, world, totals, potentials);
  return static_cast<std::uint32_t>(std::ranges::max_element(totals) - totals.begin());
}

AndOrSearch::AndOrSearch(const Energy& energy, const Elimination& plan, const MiniBuckets& bounds,
                         const Potentials& potentials)
    : energy_(energy),
      bounds_(bounds),
      potentials_(potentials),
      nodes_(plan.order.size()),
      world_(nodes_.size()) {
  std::vector<std::size_t> heights(nodes_.size());
  for (const std::uint32_t unit : plan.order) {
    Node& node = nodes_[unit];
    const MiniBuckets::Bucket& bucket = bounds.buckets[unit];
    for (const Potential* table : bucket.tables)
      node.context.insert(node.context.end(), table->scope.begin(), table->scope.end());
    sort_distinct(node.context);
    std::erase(node.context, unit);
    std::erase_if(node.crossing, [&](const Potential* message) { return message->has(unit); });
    for (const Potential& message : bucket.sent) node.crossing.push_back(&message);
    node.is_exact &= bucket.sent.size() < 2;
    if (node.context.empty()) {
      roots_.push_back(unit);
      continue;
    }
    const std::uint32_t above = bounds.owner(node.context);
    Node& parent = nodes_[above];
    parent.children.push_back(unit);
    parent.context.insert(parent.context.end(), node.context.begin(), node.context.end());
    parent.crossing.insert(parent.crossing.end(), node.crossing.begin(), node.crossing.end());
    parent.is_exact &= node.is_exact;
    heights[above] = std::max(heights[above], node.is_exact ? 0 : heights[unit] + 1);
    depth_ = std::max(depth_, heights[above]);
  }
  // One that depends on all that its parent does is never met twice.
  for (const Node& node : nodes_) {
    for (const std::uint32_t child : node.children) {
      const Scope& context = nodes_[child].context;
      nodes_[child].remembers =
          context.size() <= node.context.size() && potentials.size_of(context) < 1e18;
    }
  }
}

/// The bound on the k-th unit stands at `first_bound` + k × `stride` of `scratch_`.
AndOrSearch::Worth AndOrSearch::solve_all(std::span<const std::uint32_t> units, std::uint32_t value,
                                          double worth, std::size_t first_bound, std::size_t stride,
                                          double needed) {
  const std::size_t start = pending_.size();
  pending_.push_back(value);
  for (std::size_t k = 0; k < units.size(); ++k) worth += scratch_[first_bound + k * stride];
  for (std::size_t k = 0; k < units.size() && worth > needed; ++k) {
    const double hoped = scratch_[first_bound + k * stride];
    const Worth found = nodes_[units[k]].is_exact ? Worth{hoped, by_bounds}
                                                  : solve(units[k], needed - (worth - hoped));
    worth += found.value - hoped;
    if (found.record == unsolved) worth = std::min(worth, needed);
    pending_.push_back(found.record);
  }
  const Worth all{worth, worth > needed ? static_cast<std::uint32_t>(records_.size()) : unsolved};
  if (records_.size() > by_bounds / 2) throw LimitReached(Stop::memory);
  if (worth > needed)
    records_.insert(records_.end(), &pending_[start], pending_.data() + pending_.size());
  pending_.resize(start);
  return all;
}

/// Solves the subtree, unless it turns out to be worth no more than is needed.
AndOrSearch::Worth AndOrSearch::solve(std::uint32_t unit, double needed) {
  Node& node = nodes_[unit];
  const std::uint64_t key = node.remembers ? potentials_.offset(node.context, world_) : 0;
  if (const auto known = node.known.find(key); known != node.known.end()) {
    if (known->second.record != unsolved || known->second.value <= needed) return known->second;
  }
  ticker_.value().tick();
  // Rows of a number for each value: its bound, its own tables, and the bound on each child.
  const std::size_t count = potentials_.values(unit);
  const std::size_t start = scratch_.size();
  scratch_.resize(start + count * (2 + node.children.size()));
  const auto row = [&](std::size_t index) {
    return std::span(scratch_).subspan(start + index * count, count);
  };
  add_along(bounds_.buckets[unit].tables, unit, world_, row(1), potentials_);
  for (std::size_t k = 0; k < node.children.size(); ++k)
    add_along(nodes_[node.children[k]].crossing, unit, world_, row(2 + k), potentials_);
  for (std::size_t at = count; start + at < scratch_.size(); ++at)
    scratch_[start + at % count] += scratch_[start + at];

  Worth best{-unlimited};
  for (std::size_t left = count; left > 0; --left) {
    const auto value =
        static_cast<std::uint32_t>(std::ranges::max_element(row(0)) - row(0).begin());
    const double floor = energy_.is_chosen[unit] ? std::max(needed, best.value) : -unlimited;
    const double hoped = std::exchange(row(0)[value], -unlimited);
    if (hoped <= floor) {
      if (best.record == unsolved) best.value = std::max(best.value, hoped);
      break;
    }
    world_[unit] = value;
    const Worth found =
        solve_all(node.children, value, row(1)[value], start + 2 * count + value, count, floor);
    if (!energy_.is_chosen[unit]) {
      best = {log_sum(best.value, found.value), by_bounds};
    } else if (found.record != unsolved || (best.record == unsolved && found.value > best.value)) {
      best = found;
    }
  }
  scratch_.resize(start);
  if (node.remembers) node.known[key] = best;
  return best;
}

void AndOrSearch::retrace(std::span<const std::uint32_t> units, std::uint32_t record) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> open_units;
  const auto push = [&](std::span<const std::uint32_t> below, std::uint32_t at) {
    for (std::size_t k = 0; k < below.size(); ++k)
      open_units.emplace_back(below[k], at == by_bounds ? at : records_[at + 1 + k]);
  };
  for (push(units, record); !open_units.empty();) {
    const auto [unit, at] = open_units.back();
    open_units.pop_back();
    world_[unit] =
        at == by_bounds ? best_by_bounds(unit, bounds_, world_, potentials_) : records_[at];
    push(nodes_[unit].children, at);
  }
}

std::optional<Assignment> AndOrSearch::run(double cutoff, const Limits& limits) {
  ticker_.emplace(limits, 300);
  for (const std::uint32_t root : roots_) {
    scratch_.push_back(0);
    for (const Potential* message : nodes_[root].crossing) scratch_.back() += message->entries[0];
  }
  const Worth found = solve_all(roots_, 0, energy_.constant, 0, 1, cutoff);
  if (found.record == unsolved) return std::nullopt;
  retrace(roots_, found.record);
  return world_;
}

}  // namespace oddsmith::elimination
