#include "diagram/sdd/manager.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "diagram/sdd/engine.hpp"

namespace oddsmith::sdd {

Manager::Manager(Vtree vtree, const Settings& settings, const Limits& limits)
    : engine_(std::move(vtree), limits), settings_(settings), limits_(limits) {
  settings_.size_limit = std::min(settings_.size_limit, max_size);
}

void Manager::check(const Sdd& f) const {
  if (f.manager_ != this) throw std::invalid_argument("the handle is empty or another manager's");
}

void Manager::collect() {
  // Garbage is often wanted again, so small stores are left alone, unless their growth is watched.
  engine_.collect();
  next_collection_ = 2 * store().size() + (settings_.dynamic ? 1000 : 500'000);
}

template <class Operation>
Sdd Manager::run(Operation operation) {
  if (store().size() > next_collection_) {
    collect();
    if (settings_.dynamic && store().size() > next_search_) minimize();
  }
  try {
    engine_.begin(settings_.size_limit + settings_.size_limit / 4);
    return {this, operation()};
  } catch (const Refusal&) {
    collect();  // The garbage may be to blame.
  }
  engine_.begin(settings_.size_limit);
  return {this, operation()};
}

Sdd Sdd::operator&(const Sdd& other) const {
  if (manager_ == nullptr) throw std::invalid_argument("the handle is empty");
  manager_->check(other);
  return manager_->run([&] { return manager_->engine_.conjoin(edge_, other.edge_); });
}

Sdd Manager::variable(Variable variable) {
  if (variable >= vtree().variable_count()) throw std::invalid_argument("no such variable");
  return {this, NodeStore::variable(variable)};
}

Sdd Manager::condition(const Sdd& f, Variable variable, bool value) {
  check(f);
  if (variable >= vtree().variable_count()) throw std::invalid_argument("no such variable");
  return run([&] { return engine_.condition(f.edge_, variable, value); });
}

std::vector<Edge> Manager::postorder(std::span<const Sdd> roots) const {
  visited_.resize(2 * std::size_t{store().index_bound()});
  ++walks_;
  std::vector<Edge> order;
  std::vector<std::pair<Edge, std::size_t>> path;  // With how many primes and subs are done.
  const auto visit = [&](Edge edge) {
    if (std::exchange(visited_[edge.bits], walks_) != walks_ && !store().elements(edge).empty())
      path.emplace_back(edge, 0);
  };
  Ticker ticker(limits_);
  for (const Sdd& root : roots) {
    check(root);
    for (visit(root.edge_); !path.empty(); ticker.tick()) {
      const auto [edge, done] = path.back();
      const std::span<const Element> elements = store().elements(edge);
      if (done == 2 * elements.size()) {
        order.push_back(edge);
        path.pop_back();
        continue;
      }
      ++path.back().second;
      const Element& next = elements[done / 2];
      visit(done % 2 == 0 ? next.prime : next.sub.negated_if(edge.negated()));
    }
  }
  return order;
}

std::size_t Manager::size(std::span<const Sdd> roots) const {
  std::size_t total = 0;
  for (const Edge edge : postorder(roots)) total += store().elements(edge).size();
  return total;
}

Place Manager::restructure(Move move, Place place) {
  if (!vtree().allows(move, place)) throw std::invalid_argument("the vtree has no such move");
  collect();
  const auto top = engine_.restructure(move, place, std::numeric_limits<std::uint64_t>::max());
  if (!top) throw Refusal::too_large("the sentential decision diagram is too large for this move");
  return *top;
}

void Manager::minimize() {
  collect();
  search_vtree(engine_, limits_);
  collect();
  next_search_ = std::max(next_search_, 2 * store().size());
}

}  // namespace oddsmith::sdd
