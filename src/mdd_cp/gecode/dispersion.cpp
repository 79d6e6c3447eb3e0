// Dispersion: a cost on the diagram of the mean, or plain sums where that diagram is too large.
#include <cmath>

#include "mdd_cp/gecode/propagator.hpp"
#include "oddsmith/mdd/build.hpp"

namespace oddsmith::mdd_cp {
namespace {

struct Spread {
  int mean;
  int power;

  [[nodiscard]] double of_gap(std::int64_t gap) const {
    return std::round(std::pow(std::abs(static_cast<double>(gap)), power));
  }
  [[nodiscard]] double of(int value) const { return of_gap(std::int64_t{value} - mean); }

  /// The widest gap from the mean that costs at most `most`, which is at least 0.
  [[nodiscard]] int widest_gap(int most) const {
    auto gap = static_cast<std::int64_t>(std::pow(most, 1.0 / power)) + 1;
    while (of_gap(gap) > most) --gap;
    return static_cast<int>(gap);
  }
};

/// A floor under the deviation: at best, the open variables share evenly what the sum still lacks.
class EvenShares : public Gecode::NaryOnePropagator<IntView, Gecode::Int::PC_INT_VAL> {
 public:
  EvenShares(const Home& home, Views& views, IntView deviation, Spread spread)
      : NaryOnePropagator(home, views, deviation), spread_(spread) {}
  EvenShares(Space& home, EvenShares& other)
      : NaryOnePropagator(home, other), spread_(other.spread_) {}

  Gecode::Actor* copy(Space& home) override { return new (home) EvenShares(home, *this); }

  ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*events*/) override {
    std::int64_t excess = 0;
    int open = x.size();
    double least = 0;
    for (const IntView one : x) {
      if (!one.assigned()) continue;
      --open;
      excess += std::int64_t{one.val()} - spread_.mean;
      least += spread_.of(one.val());
    }
    if (open == 0) return home.ES_SUBSUMED(*this);
    const std::int64_t share = std::abs(excess) / open;
    const auto larger = static_cast<int>(std::abs(excess) % open);
    least += (open - larger) * spread_.of_gap(share) + larger * spread_.of_gap(share + 1);
    if (least > y.max()) return Gecode::ES_FAILED;
    GECODE_ME_CHECK(y.gq(home, static_cast<int>(least)));
    return Gecode::ES_NOFIX;
  }

  std::size_t dispose(Space& home) override {
    static_cast<void>(NaryOnePropagator::dispose(home));
    return sizeof(*this);
  }

 private:
  Spread spread_;
};

void post_plain_sums(Home home, const IntVarArgs& x, Spread spread,
                     const Gecode::IntVar& deviation) {
  const int widest = spread.widest_gap(deviation.max());
  const IntVarArgs offsets(home, x.size(), -widest, widest);
  const IntVarArgs gaps(home, x.size(), 0, widest);
  const IntVarArgs costs(home, x.size(), 0, deviation.max());
  for (int at = 0; at < x.size(); ++at) {
    Gecode::linear(home, {1, -1}, IntVarArgs({x[at], offsets[at]}), Gecode::IRT_EQ, spread.mean);
    Gecode::abs(home, offsets[at], gaps[at]);
    Gecode::pow(home, gaps[at], widest > 1 ? spread.power : 1, costs[at]);
  }
  Gecode::linear(home, offsets, Gecode::IRT_EQ, 0);
  Gecode::linear(home, costs, Gecode::IRT_EQ, deviation);
  GECODE_POST;
  Views views(home, x);
  static_cast<void>(new (home) EvenShares(home, views, deviation, spread));
}

/// Cuts the domains down to what the deviation allows, and what leaves the others a way to the
/// mean.
void narrow_to_mean(Home home, const IntVarArgs& x, Spread spread, int most_deviation) {
  const std::int64_t widest = spread.widest_gap(most_deviation);
  std::int64_t below = 0;
  std::int64_t above = 0;
  for (const Gecode::IntVar& one : x) {
    below += std::int64_t{spread.mean} - one.min();
    above += std::int64_t{one.max()} - spread.mean;
  }
  for (IntView one : x) {
    const long long low = std::max(spread.mean - widest, one.max() - above);
    const long long high = std::min(spread.mean + widest, one.min() + below);
    GECODE_ME_FAIL(one.gq(home, low));
    GECODE_ME_FAIL(one.lq(home, high));
  }
}

}  // namespace
}  // namespace oddsmith::mdd_cp

namespace oddsmith::gecode {

void dispersion(const Gecode::Home& home, const Gecode::IntVarArgs& x, int mean, int power,
                const Gecode::IntVar& deviation, CostMethod method) {
  if (x.size() == 0 || power < 1)
    throw usage_error("dispersion needs at least one variable, and a power of at least 1");
  Gecode::rel(home, deviation, Gecode::IRT_GQ, 0);
  GECODE_POST;
  // From the 32nd power on, a gap of 2 costs more than any variable holds.
  const mdd_cp::Spread spread{mean, std::min(power, 32)};
  mdd_cp::narrow_to_mean(home, x, spread, deviation.max());
  if (home.failed()) return;
  const std::int64_t sum = std::int64_t{mean} * x.size();
  std::vector<mdd_cp::Addend> addends;
  for (const Gecode::IntVar& one : x)
    addends.push_back({1.0 * one.size(), {1.0 * one.min(), 1.0 * one.max()}});
  const double arcs =
      mdd_cp::arcs_of_sum(addends, {static_cast<double>(sum), static_cast<double>(sum)});
  if (method == CostMethod::automatic && arcs > mdd_cp::comfortable_arcs)
    return mdd_cp::post_plain_sums(home, x, spread, deviation);
  if (arcs > mdd_cp::most_split_arcs)
    throw mdd_cp::too_many_arcs("narrow the variables, or use the automatic method");
  mdd::Domains domains(x.size());
  for (int at = 0; at < x.size(); ++at) {
    for (Gecode::IntVarValues value(x[at]); value(); ++value) domains[at].push_back(value.val());
  }
  const mdd::Mdd balanced = mdd::from_sum(
      domains, [](std::size_t, int value) { return value; }, sum, sum);
  const Diagram diagram(balanced, [&](std::size_t, int value) {
    return Step{value, spread.of(value)};
  });
  path_cost(home, x, diagram, Gecode::IRT_EQ, deviation, method);
}

}  // namespace oddsmith::gecode
