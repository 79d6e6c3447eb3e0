#include "methods/thresholds/thresholds.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>

#include "support/refusal.hpp"

namespace oddsmith::thresholds {
namespace {

constexpr std::size_t heap_bytes = std::size_t{128} << 20U;

bool only_rises(const Coin& coin) {
  for (std::size_t option = 0; option < coin.odds.size(); ++option) {
    for (std::size_t bit = 1; bit < coin.odds.size(); bit *= 2) {
      if (coin.odds[option | bit] < coin.odds[option]) return false;
    }
  }
  return true;
}

bool has_sign(const Form& form, double sign) {
  const auto agrees = [&](const Weighted& term) { return sign * term.weight >= 0; };
  return std::ranges::all_of(form.decisions, agrees) && std::ranges::all_of(form.events, agrees);
}

/// No less than the form's value once the decision is flipped, if that can only lower it.
double after_flip(const Reading& reading, std::uint32_t decision) {
  return reading.value + reading.noise + reading.changes[decision] * (1 - 1e-12);
}

}  // namespace

std::optional<std::uint8_t> wanted_value(const Compiled& compiled, const Goal& goal) {
  if (compiled.shape == Shape::general || compiled.evidence ||
      !std::ranges::all_of(compiled.coins, only_rises))
    return std::nullopt;
  for (const double sign : {1.0, -1.0}) {
    const auto opposed = [&](const Row& row) { return has_sign(row.form, -sign); };
    if (has_sign(goal.objective, sign) && std::ranges::all_of(goal.rows, opposed))
      return sign > 0 ? 1 : 0;
  }
  return std::nullopt;
}

Search::Search(const SearchJob& job, std::uint8_t wanted)
    : goal_(job.goal),
      limits_(job.context.limits),
      incumbent_(job.incumbent),
      wanted_(wanted),
      unwanted_(1 - wanted),
      reader_(job.compiled, job.context),
      heap_capacity_(heap_bytes / ((goal_.rows.size() + 1) * (128 + 9 * goal_.decision_count))) {
  if (job.compiled.network && !job.compiled.network->counts_unfed &&
      goal_.objective.decisions.empty())
    detours_.emplace(*job.compiled.network, goal_.objective, goal_.decision_count);
  for (const Row& row : goal_.rows) uncertain_rows_ += row.form.events.empty() ? 0 : 1;
  stack_.push_back({Partial(goal_.decision_count, open), goal_.objective.ceiling(), {}, {}});
}

bool Search::step() {
  fill_batch();
  limits_.spend(static_cast<double>(batch_.size() *
                                    (500 + 10 * (goal_.rows.size() + 1) * goal_.decision_count)));
  read_batch();
  incumbent_.count_nodes(batch_.size());
  for (Node& node : batch_) expand(std::move(node));
  batch_.clear();
  publish_bound();
  return incumbent_.settled();
}

std::size_t Search::lanes_for(const Node& node) const {
  const std::size_t objective = goal_.objective.events.empty() ? 0 : 1;
  return (node.bold ? 0 : uncertain_rows_ + objective) + (node.careful ? 0 : uncertain_rows_);
}

// A node needs a lane for each sum that is out of date, and a sweep should fill them all.
void Search::fill_batch() {
  for (std::size_t lanes = 0; batch_.size() < lane_count && !(stack_.empty() && heap_.empty());) {
    const Node& next = stack_.empty() ? heap_.front() : stack_.back();
    const bool alive = next.bound > incumbent_.cutoff();
    if (!alive && stack_.empty()) return heap_.clear();
    if (alive && (lanes += lanes_for(next)) > lane_count && !batch_.empty()) return;
    if (stack_.empty()) std::pop_heap(heap_.begin(), heap_.end());
    std::vector<Node>& from = stack_.empty() ? heap_ : stack_;
    if (alive) batch_.push_back(std::move(from.back()));
    from.pop_back();
  }
}

void Search::read_batch() {
  const std::size_t rows = goal_.rows.size();
  const auto request = [&](const Node& node, std::uint8_t fill, std::size_t count) {
    auto readings = std::make_shared<std::vector<Reading>>(count);
    for (std::size_t i = 0; i < count; ++i) {
      reader_.request(i < rows ? goal_.rows[i].form : goal_.objective, node.partial, fill,
                      (*readings)[i]);
    }
    return readings;
  };
  for (Node& node : batch_) {
    if (!node.bold) node.bold = request(node, wanted_, rows + 1);
    if (!node.careful) node.careful = request(node, unwanted_, rows);
  }
  reader_.flush();
}

// The bold completion bounds the objective, and is the best of the node if it keeps the rows. The
// careful one is the best for the rows, so if that breaks one, all do.
void Search::expand(Node node) {
  assert(node.bold && node.careful);
  const auto keeps_rows = [&](const std::vector<Reading>& readings) {
    for (std::size_t row = 0; row < goal_.rows.size(); ++row) {
      if (readings[row].value < goal_.rows[row].floor) return false;
    }
    return true;
  };
  const Reading& objective = node.bold->back();
  node.bound = std::min(node.bound, objective.value);
  if (node.bound <= incumbent_.cutoff()) return;
  if (keeps_rows(*node.bold)) {
    std::ranges::replace(node.partial, open, wanted_);
    return incumbent_.offer(node.partial, objective.value);
  }
  if (!keeps_rows(*node.careful) || !fix_forced(node)) return;
  if (!node.bold || !node.careful) return stack_.push_back(std::move(node));

  const std::optional<std::uint32_t> decision = choose(node);
  if (!decision) return;
  Node kept = node;
  assign(kept, *decision, wanted_);
  assign(node, *decision, unwanted_);
  node.bound = std::min(node.bound, after_flip(kept.bold->back(), *decision));
  postpone(std::move(kept));
  stack_.push_back(std::move(node));
}

/// Settles each decision that has only one value worth trying. Returns false if one has none.
bool Search::fix_forced(Node& node) {
  const Readings bold = node.bold;
  const Readings careful = node.careful;
  const Reading& objective = bold->back();
  for (std::uint32_t decision = 0; decision < node.partial.size(); ++decision) {
    if (node.partial[decision] != open) continue;
    bool harmful = false;
    bool relieves = false;
    for (std::size_t row = 0; row < goal_.rows.size(); ++row) {
      harmful |= after_flip((*careful)[row], decision) < goal_.rows[row].floor;
      relieves |= (*bold)[row].changes[decision] > (*bold)[row].noise;
    }
    if (after_flip(objective, decision) <= incumbent_.cutoff()) {
      if (harmful) return false;
      assign(node, decision, wanted_);
    } else if (harmful ||
               (detours_ && relieves && -objective.changes[decision] <= objective.noise &&
                detours_->is_useless(decision, node.partial))) {
      node.bound = std::min(node.bound, after_flip(objective, decision));
      assign(node, decision, unwanted_);
    }
  }
  return true;
}

/// The open decision that moves the broken rows most at both completions, each row as a share of
/// what lies between those. One that matters to the objective as well tightens both children.
std::optional<std::uint32_t> Search::choose(const Node& node) const {
  std::optional<std::uint32_t> best;
  double best_merit = 0;
  const Reading& objective = node.bold->back();
  for (std::uint32_t decision = 0; decision < node.partial.size(); ++decision) {
    if (node.partial[decision] != open) continue;
    double merit = 0;
    for (std::size_t row = 0; row < goal_.rows.size(); ++row) {
      const Reading& bold = (*node.bold)[row];
      const Reading& careful = (*node.careful)[row];
      if (bold.value < goal_.rows[row].floor)
        merit +=
            (bold.changes[decision] - careful.changes[decision]) / (careful.value - bold.value);
    }
    merit *= std::sqrt(std::abs(objective.changes[decision]) + objective.noise + 1e-300);
    if (best && merit <= best_merit) continue;
    best = decision;
    best_merit = merit;
  }
  return best;
}

void Search::assign(Node& node, std::uint32_t decision, std::uint8_t value) const {
  assert(node.partial[decision] == open);
  node.partial[decision] = value;
  (value == wanted_ ? node.careful : node.bold).reset();
}

void Search::postpone(Node node) {
  if (heap_.size() >= heap_capacity_) return stack_.push_back(std::move(node));
  heap_.push_back(std::move(node));
  std::push_heap(heap_.begin(), heap_.end());
}

void Search::publish_bound() {
  double bound = heap_.empty() ? Incumbent::none : heap_.front().bound;
  for (const Node& node : stack_) bound = std::max(bound, node.bound);
  incumbent_.tighten(bound);
}

}  // namespace oddsmith::thresholds
