// Apply and conditioning, after Darwiche, "SDD: a new canonical representation of propositional
// knowledge bases". With negated edges, conjunction is the only operator needed.
#include <algorithm>
#include <limits>
#include <utility>

#include "diagram/sdd/engine.hpp"
#include "support/hash_index.hpp"

namespace oddsmith::sdd {

Engine::Engine(Vtree vtree, const Limits& limits)
    : vtree_(std::move(vtree)),
      store_(vtree_, limits),
      limits_(limits),
      ticker_(limits),
      computed_(1024) {}

void Engine::begin(std::size_t size) {
  pending_.clear();
  depth_ = 0;
  steps_left_ = std::numeric_limits<std::uint64_t>::max();
  size_limit_ = size;
}

void Engine::collect() {
  forget();
  store_.collect();
}

void Engine::forget() {
  if (++epoch_ != 0) return;
  std::ranges::fill(computed_, Computed());
  epoch_ = 1;
}

Engine::Computed& Engine::computed(Edge a, Edge b) {
  return computed_[mix(0, std::uint64_t{a.bits} << 32U | b.bits) & (computed_.size() - 1)];
}

void Engine::descend() {
  ticker_.tick();
  if (++depth_ > max_depth) {
    throw Refusal::too_large("the sentential decision diagram is more than " +
                             std::to_string(max_depth) + " levels deep");
  }
  if (store_.size() > size_limit_ || steps_left_-- == 0)
    throw Refusal::too_large("the sentential decision diagram needs more elements than allowed");
  constexpr std::size_t most_entries = std::size_t{1} << 24U;
  if (store_.size() <= computed_.size() || computed_.size() >= most_entries) return;
  limits_.reserve(4 * computed_.size() * sizeof(Computed));
  for (const Computed& entry :
       std::exchange(computed_, decltype(computed_)(4 * computed_.size()))) {
    if (entry.epoch == epoch_) computed(entry.a, entry.b) = entry;
  }
}

Edge Engine::conjoin_nodes(Edge a, Edge b) {
  if (const Computed& known = computed(a, b); known.a == a && known.b == b && known.epoch == epoch_)
    return known.result;
  descend();
  const bool in_order = vtree_.rank(store_.place(a)) < vtree_.rank(store_.place(b));
  const Edge left = in_order ? a : b;
  const Edge right = in_order ? b : a;
  const Place place = vtree_.meet(store_.place(left), store_.place(right));
  const std::size_t base = pending_.size();
  if (store_.place(left) == store_.place(right)) {
    multiply(left, right);
  } else if (place == store_.place(right)) {
    restrict_primes(right, left);
  } else if (place == store_.place(left)) {
    restrict_subs(left, right);
  } else {
    pending_.push_back({left, right});
    pending_.push_back({~left, false_edge});
  }
  const Edge result = finish(place, base);
  computed(a, b) = {a, b, result, epoch_};
  --depth_;
  return result;
}

// A prime whose sub is false goes into the result whole. It may overlap others with that sub, which
// does no harm, as compression unites them.
void Engine::multiply(Edge a, Edge b) {
  const std::size_t rows = store_.elements(a).size();
  const std::size_t columns = store_.elements(b).size();
  for (std::size_t j = 0; j < columns; ++j) {
    if (const Element theirs = element(b, j); theirs.sub == false_edge) pending_.push_back(theirs);
  }
  for (std::size_t i = 0; i < rows; ++i) {
    const Element ours = element(a, i);
    if (ours.sub == false_edge) {
      pending_.push_back(ours);
      continue;
    }
    // A prime that both have meets no other.
    const std::span<const Element> others = store_.elements(b);
    const auto twin = std::ranges::lower_bound(others, ours.prime.bits, {},
                                               [](const Element& each) { return each.prime.bits; });
    const bool shared = twin != others.end() && twin->prime == ours.prime;
    for (std::size_t j = shared ? twin - others.begin() : 0; j < columns; ++j) {
      const Element theirs = element(b, j);
      if (theirs.sub == false_edge && !shared) continue;
      const Edge prime = conjoin(ours.prime, theirs.prime);
      if (prime == false_edge) continue;
      const Edge sub = conjoin(ours.sub, theirs.sub);
      pending_.push_back({prime, sub});
      if (prime == ours.prime) break;
    }
  }
}

void Engine::restrict_primes(Edge node, Edge prime) {
  pending_.push_back({~prime, false_edge});
  for (std::size_t i = 0; i < store_.elements(node).size(); ++i) {
    Element each = element(node, i);
    if (each.sub != false_edge) each.prime = conjoin(each.prime, prime);
    if (each.prime != false_edge) pending_.push_back(each);
  }
}

void Engine::restrict_subs(Edge node, Edge sub) {
  for (std::size_t i = 0; i < store_.elements(node).size(); ++i) {
    Element each = element(node, i);
    each.sub = conjoin(each.sub, sub);
    pending_.push_back(each);
  }
}

/// Unites the primes of equal subs among the pending elements from `base` on, and sorts by prime.
void Engine::compress(std::size_t base) {
  const std::size_t end = pending_.size();
  std::sort(pending_.begin() + base, pending_.end(), [](const Element& a, const Element& b) {
    return a.sub == b.sub ? a.prime.bits < b.prime.bits : a.sub.bits < b.sub.bits;
  });
  const auto run_end = [&](std::size_t at) {
    const Edge sub = pending_[at].sub;
    while (at < end && pending_[at].sub == sub) ++at;
    return at;
  };
  const auto united = [&](std::size_t first, std::size_t last) {
    Edge prime = pending_[first].prime;
    while (++first < last) prime = disjoin(prime, pending_[first].prime);
    return prime;
  };
  std::size_t kept = base;
  if (const std::size_t cut = run_end(base); cut == end) {
    pending_[kept++].prime = true_edge;
  } else if (run_end(cut) == end) {
    // Two primes are each other's negation, so the shorter run gives both.
    const Edge prime = cut - base <= end - cut ? united(base, cut) : ~united(cut, end);
    pending_[kept++].prime = prime;
    pending_[kept++] = {~prime, pending_[cut].sub};
  } else {
    for (std::size_t at = base; at < end;) {
      const std::size_t next = run_end(at);
      const Element whole{united(at, next), pending_[at].sub};
      pending_[kept++] = whole;
      at = next;
    }
  }
  pending_.resize(kept);
  std::sort(pending_.begin() + base, pending_.end(),
            [](const Element& a, const Element& b) { return a.prime.bits < b.prime.bits; });
}

/// Takes the pending elements from `base` on, and returns the compressed and trimmed function.
Edge Engine::finish(Place place, std::size_t base) {
  compress(base);
  const std::span<Element> elements = std::span(pending_).subspan(base);
  Edge result = elements[0].sub;
  if (elements.size() == 2 && elements[0].sub.index() == 0 && elements[1].sub.index() == 0) {
    result = elements[elements[0].sub == true_edge ? 0 : 1].prime;
  } else if (elements.size() > 1) {
    const auto holds_at_zero = [](const Element& each) { return each.prime.negated(); };
    const bool negated = std::ranges::find_if(elements, holds_at_zero)->sub.negated();
    for (Element& each : elements) each.sub = each.sub.negated_if(negated);
    result = store_.intern(place, elements).negated_if(negated);
  }
  pending_.resize(base);
  return result;
}

Edge Engine::condition(Edge f, Variable variable, bool value) {
  Memo memo;
  return condition(f, variable, value, memo);
}

Edge Engine::condition(Edge f, Variable variable, bool value, Memo& memo) {
  const Place place = store_.place(f);
  if (place == nowhere || !vtree_.contains(place, variable)) return f;
  if (place == variable) return false_edge.negated_if(value != f.negated());
  if (f.negated()) return ~condition(~f, variable, value, memo);
  if (const auto known = memo.find(f.bits); known != memo.end()) return known->second;
  descend();
  const std::size_t base = pending_.size();
  for (std::size_t i = 0; i < store_.elements(f).size(); ++i) {
    const Element each = element(f, i);
    const Edge prime = condition(each.prime, variable, value, memo);
    if (prime == false_edge) continue;
    const Edge sub = condition(each.sub, variable, value, memo);
    pending_.push_back({prime, sub});
  }
  const Edge result = finish(place, base);
  --depth_;
  return memo[f.bits] = result;
}

}  // namespace oddsmith::sdd
