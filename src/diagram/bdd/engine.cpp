#include "diagram/bdd/engine.hpp"

#include <algorithm>

#include "diagram/bdd/reorder/reorder.hpp"

namespace oddsmith::bdd {
namespace {

/// Keeps nodes alive for a scope, as handles would.
class Pin {
 public:
  Pin(NodeStore& store, std::vector<Edge> edges) : store_(&store), edges_(std::move(edges)) {
    for (const Edge edge : edges_) ++store[edge.index()].handles;
  }
  Pin(const Pin&) = delete;
  Pin& operator=(const Pin&) = delete;
  ~Pin() {
    for (const Edge edge : edges_) --(*store_)[edge.index()].handles;
  }

 private:
  NodeStore* store_;
  std::vector<Edge> edges_;
};

}  // namespace

Engine::Engine(std::size_t variables, const Settings& settings, const Limits& limits)
    : limits_(&limits),
      settings_(settings),
      store_(variables, limits),
      reorder_at_(settings.dynamic_threshold) {
  validate(settings.reordering);
  schedule_collection();
  set_node_limit(settings.node_limit);
}

void Engine::set_node_limit(std::size_t limit) {
  settings_.node_limit = std::min(limit, max_nodes);
  collect_at_ = std::min(collect_at_, settings_.node_limit);
}

// An operation may visit far more pairs of nodes than there are nodes. With too small a computed
// table it would then repeat work at every level, and take exponential time.
void Engine::poll() {
  limits_->spend(1024 * 50);
  if (steps_ - steps_before_operation_ > 2 * computed_.size()) computed_.grow(*limits_);
}

void Engine::extend_stack() {
  const std::size_t frames = std::max<std::size_t>(32, 2 * stack_.size());
  limits_->reserve(frames * sizeof(Frame));
  stack_.resize(frames);
}

std::vector<Edge> Engine::unfinished_work() const {
  std::vector<Edge> edges;
  for (const Frame& frame : std::span(stack_).first(depth_)) {
    // A third operand always lies below a handle, but a quantifier joins two that do not.
    edges.push_back(frame.call.f);
    edges.push_back(frame.call.g);
    if (frame.low != no_edge) edges.push_back(frame.low);
  }
  return edges;
}

// A collection takes time in proportion to both tables, so it must free room in proportion too.
// Small tables grow sooner: memory is no concern there, and garbage is often wanted again.
bool Engine::should_grow(std::size_t live) const {
  const std::size_t capacity = store_.capacity();
  if (capacity > settings_.node_limit + settings_.node_limit / 8) return false;
  const std::size_t roomy = capacity < (1U << 20U) ? capacity / 8 : capacity / 2;
  return live > roomy || computed_.size() > 2 * capacity;
}

// Only a collection tells how many nodes are live. One is due when the table is full or a
// threshold may have been passed, but staying just under a threshold must not cause one per node.
void Engine::schedule_collection() {
  const std::size_t threshold =
      settings_.dynamic ? std::min(settings_.node_limit, reorder_at_) : settings_.node_limit;
  const std::size_t earliest = store_.size() + store_.capacity() / 16;
  collect_at_ = std::min(store_.capacity() - 1, std::max(threshold, earliest));
}

void Engine::make_room(Edge low, Edge high) {
  std::vector<Edge> roots = unfinished_work();
  roots.push_back(low);
  roots.push_back(high);
  const NodeStore::Live live = store_.mark(roots);
  if (live.count >= settings_.node_limit) throw NodeLimit(settings_.node_limit);
  if (settings_.dynamic && live.count >= reorder_at_) throw ReorderingDue{};

  if (live.count < store_.size()) computed_.retain(live.nodes);
  if (should_grow(live.count)) store_.grow();
  store_.sweep(live);
  schedule_collection();
  if (computed_.size() < store_.capacity() / 2) computed_.grow(*limits_);
}

void Engine::collect() {
  const NodeStore::Live live = store_.mark({});
  computed_.retain(live.nodes);
  store_.sweep(live);
  schedule_collection();
}

void Engine::reorder(const Reordering& reordering) {
  validate(reordering);
  computed_.clear();
  collect_at_ = 0;  // Stays so if the reordering is stopped, which makes the next node reschedule.
  ++reorderings_;
  improve_order(store_, reordering, settings_.node_limit, *limits_);
  reorder_at_ = std::max(settings_.dynamic_threshold, 2 * store_.size());
  schedule_collection();
}

void Engine::set_order(std::span<const Variable> order) {
  computed_.clear();
  collect_at_ = 0;
  impose_order(store_, order, settings_.node_limit, *limits_);
  schedule_collection();
}

// The partial results take part, since they are what has grown. An operation that is interrupted
// again gets twice the room each time, so that it ends.
void Engine::reorder_during_operation(bool again) {
  const Pin pin(store_, unfinished_work());
  depth_ = 0;
  const std::size_t reached = reorder_at_;
  reorder(settings_.reordering);
  if (again) reorder_at_ = std::max(reorder_at_, 2 * reached + 1);
  schedule_collection();
}

}  // namespace oddsmith::bdd
