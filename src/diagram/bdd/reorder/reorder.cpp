#include "diagram/bdd/reorder/reorder.hpp"

#include <algorithm>
#include <vector>

#include "diagram/bdd/reorder/swapper.hpp"
#include "diagram/bdd/reorder/techniques.hpp"
#include "diagram/bdd/reorder/walk.hpp"
#include "support/error.hpp"

namespace oddsmith::bdd {
namespace {

struct Pass {
  void (*run)(Walk&, const Reordering&);
  bool can_converge;
};

Pass pass_of(Technique technique) {
  switch (technique) {
    case Technique::sifting:
      return {sift, true};
    case Technique::symmetric_sifting:
      return {sift_symmetric, true};
    case Technique::group_sifting:
      return {sift_groups, true};
    case Technique::window:
      return {permute_windows, true};
    case Technique::annealing:
      return {anneal, false};
    case Technique::genetic:
      return {evolve, false};
    case Technique::random:
      return {exchange_at_random, false};
  }
  throw usage_error("unknown reordering technique");
}

}  // namespace

void validate(const Reordering& reordering) {
  if (reordering.window_size < 2 || reordering.window_size > 4) {
    throw usage_error("the window size of a reordering must be 2, 3 or 4");
  }
  if (!(reordering.max_growth > 0)) {
    throw usage_error("the maximum growth of a reordering must be positive");
  }
}

void improve_order(NodeStore& store, const Reordering& reordering, std::size_t node_limit,
                   const Limits& limits) {
  const Pass pass = pass_of(reordering.technique);
  store.sweep(store.mark({}));
  if (store.size() < 2) return;
  Swapper swapper(store, limits);
  std::size_t before = 0;
  do {
    before = store.size();
    Walk walk(swapper, node_limit, reordering.max_swaps);
    pass.run(walk, reordering);
  } while (reordering.converging && pass.can_converge && store.size() < before);
}

void impose_order(NodeStore& store, std::span<const Variable> order, std::size_t node_limit,
                  const Limits& limits) {
  const std::vector<Variable> target(order.begin(), order.end());  // `order` may view the store's.
  store.sweep(store.mark({}));
  if (store.size() == 0) {
    for (Level level = 0; level < target.size(); ++level) store.place(target[level], level);
    return;
  }
  Swapper swapper(store, limits);
  const std::size_t ceiling = std::max(node_limit, store.size());
  for (Level level = 0; level < target.size(); ++level) {
    for (Level at = store.level_of(target[level]); at > level; --at) {
      swapper.swap_levels(at - 1);
      if (store.size() > ceiling) {
        swapper.swap_levels(at - 1);
        throw NodeLimit(node_limit);
      }
    }
  }
}

}  // namespace oddsmith::bdd
