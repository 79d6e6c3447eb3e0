#pragma once

#include "mdd_cp/products.hpp"
#include "oddsmith/mdd/gecode.hpp"
#include "support/error.hpp"

/// What the propagators have in common.
namespace oddsmith::mdd_cp {

using Gecode::ExecStatus;
using Gecode::Home;
using Gecode::IntVarArgs;
using Gecode::Space;
using Gecode::Int::IntView;
using Views = Gecode::ViewArray<IntView>;

/// Throws: a usage Error.
inline void require_variables(const IntVarArgs& x, std::size_t arity) {
  if (static_cast<std::size_t>(x.size()) == arity) return;
  throw usage_error("expected " + std::to_string(arity) + " variables, found " +
                    std::to_string(x.size()));
}

/// Throws: a usage Error.
inline void require_member(int value) {
  if (value < Gecode::Set::Limits::min || value > Gecode::Set::Limits::max)
    throw usage_error("no Gecode set can hold the value " + std::to_string(value));
}

/// A repeated variable gets a twin, so that pruning one position never changes another.
inline Views distinct_views(Home home, IntVarArgs x) {
  Gecode::unshare(home, x);
  return {home, x};
}

template <class T>
T* copy_of(Space& home, const T* items, std::size_t count) {
  return std::copy_n(items, count, static_cast<T*>(home.ralloc(count * sizeof(T)))) - count;
}

/// A propagator on domains, with a part that all spaces share.
template <class Shared>
class Sharing : public Gecode::NaryPropagator<IntView, Gecode::Int::PC_INT_DOM> {
 public:
  [[nodiscard]] Gecode::PropCost cost(const Space& /*home*/,
                                      const Gecode::ModEventDelta& /*events*/) const override {
    return Gecode::PropCost::quadratic(Gecode::PropCost::HI, x.size());
  }

  std::size_t dispose(Space& home) override {
    home.ignore(*this, Gecode::AP_DISPOSE);
    shared_.reset();
    static_cast<void>(NaryPropagator::dispose(home));
    return sizeof(*this);
  }

 protected:
  Sharing(Home home, Views& views, std::shared_ptr<const Shared> shared)
      : NaryPropagator(home, views),
        shared_(std::move(shared)),
        sizes_(static_cast<Space&>(home).alloc<unsigned>(views.size())) {
    home.notice(*this, Gecode::AP_DISPOSE);
    std::fill_n(sizes_, views.size(), 0);
  }
  Sharing(Space& home, Sharing& other)
      : NaryPropagator(home, other),
        shared_(other.shared_),
        sizes_(copy_of(home, other.sizes_, other.x.size())) {}

  /// Whether a domain has changed since the last call or `note`.
  bool take_change(int position) {
    return std::exchange(sizes_[position], x[position].size()) != x[position].size();
  }
  void note(int position) { sizes_[position] = x[position].size(); }

  std::shared_ptr<const Shared> shared_;

 private:
  unsigned* sizes_;
};

/// Adds the labels that the variable can take.
inline void add_labels(const Layer& layer, IntView view, Word* labels) {
  for (Gecode::Int::ViewRanges<IntView> range(view); range(); ++range)
    add_range(labels, layer.labels_below(range.min()),
              layer.labels_below(std::int64_t{range.max()} + 1));
  add_range(labels, layer.first_any, layer.labels());
}

/// A Gecode iterator over the distinct values of some labels.
class LabelValues {
 public:
  LabelValues(const Layer& layer, const Word* labels)
      : layer_(layer), labels_(labels), at_(next_bit(labels, layer.labels(), 0)) {}

  bool operator()() const { return at_ < layer_.labels(); }
  [[nodiscard]] int val() const { return layer_.steps[at_].value; }
  void operator++() {
    const int last = val();
    do {
      at_ = next_bit(labels_, layer_.labels(), at_ + 1);
    } while ((*this)() && val() == last);
  }

 private:
  const Layer& layer_;
  const Word* labels_;
  std::uint32_t at_;
};

/// Leaves the variable with the values of the labels.
inline Gecode::ModEvent keep_labels(Space& home, const Layer& layer, const Word* labels,
                                    IntView view) {
  if (next_bit(labels, layer.labels(), layer.first_any) < layer.labels())
    return Gecode::Int::ME_INT_NONE;
  LabelValues values(layer, labels);
  LabelValues second = values;
  if (second()) {
    ++second;
    if (!second()) return view.eq(home, values.val());
  }
  return view.inter_v(home, values, false);
}

[[nodiscard]] inline Allowed allowed_by(const IntVarArgs& x) {
  return [&x](std::size_t position, int value) { return x[static_cast<int>(position)].in(value); };
}

/// The constraints of the public header, on graphs that may have `any_value`.
void post_path(Home home, const IntVarArgs& x, SharedGraph graph);
void post_channel(Home home, const IntVarArgs& x, SharedGraph graph,
                  const std::vector<gecode::Marked>& marked);
void post_cost(Home home, const IntVarArgs& x, const SharedGraph& graph,
               Gecode::IntRelType relation, const Gecode::IntVar& total, gecode::CostMethod method);
/// Once all are assigned, checks that some path with the values of `x` costs `total`.
void post_exact_total(Home home, const IntVarArgs& x, SharedGraph graph,
                      const Gecode::IntVar& total);
/// The path's cost is within fixed bounds. Requires: one is infinite, or paths with the same values
/// have the same cost.
void post_cost_within(const Home& home, const IntVarArgs& x, SharedGraph graph, Range bounds);

}  // namespace oddsmith::mdd_cp
