#include "methods/branching/relaxation.hpp"

#include <algorithm>
#include <cassert>

#include "circuit/kernels.hpp"
#include "circuit/sweep.hpp"
#include "compile/chances.hpp"

namespace oddsmith::branching {
namespace {

/// From this size on, a sweep takes longer than handing it to another thread.
constexpr double parallel_products = 20'000;
/// Sweeps in a batch that threads share. It is the same for any number of them, or the nodes would
/// come in another order, and a tie would go to another strategy.
constexpr std::size_t parallel_sweeps = 2;

std::size_t option_at(const Coin& coin, const Partial& partial, bool top) {
  std::size_t bits = 0;
  for (std::size_t i = 0; i < coin.decisions.size(); ++i) {
    const std::uint8_t value = partial[coin.decisions[i]];
    if (value == 1 || (top && value == open)) bits |= std::size_t{1} << i;
  }
  return bits;
}

/// Each form as one part, whatever the sign of its weights.
std::vector<SignedPart> whole_parts(std::span<const Form* const> forms) {
  std::vector<SignedPart> parts;
  for (std::size_t index = 0; index < forms.size(); ++index) {
    if (!forms[index]->events.empty()) parts.push_back({index, 1, forms[index]->events});
  }
  return parts;
}

class Gains : public Relaxation {
 public:
  Gains(const Compiled& compiled, const Goal& goal, double evidence, bool last_pick,
        const SearchContext& context)
      : compiled_(compiled),
        context_(context),
        kernels_(kernels(context.settings.vector)),
        stretches_(compiled.circuit.stretches()),
        forms_(assessed_forms(goal)),
        parts_(compiled.has_fed_ends ? whole_parts(forms_) : signed_parts(forms_)),
        evidence_(evidence),
        last_pick_(last_pick),
        sweeps_(static_cast<double>(compiled.circuit.product_count()) >=
                        context.settings.grain * parallel_products
                    ? parallel_sweeps
                    : 1),
        scratch_(sweeps_ > 1 ? context.workers.count() : 1) {
    // The bound from above pays where decisions have a price, so that the best set may be large.
    const bool priced = !last_pick && !compiled.has_fed_ends &&
                        std::ranges::any_of(goal.objective.decisions,
                                            [](const Weighted& term) { return term.weight < 0; });
    for (const SignedPart& part : parts_) {
      probes_.push_back({&part, false});
      if ((part.sign < 0 && !last_pick) || priced) probes_.push_back({&part, true});
    }
    two_caps_ = priced;
    for (std::uint32_t coin = 0; coin < compiled.coins.size(); ++coin) {
      if (!compiled.coins[coin].decisions.empty()) chosen_coins_.push_back(coin);
    }
  }

  [[nodiscard]] std::size_t batch_size() const override {
    return std::max<std::size_t>(1,
                                 lane_count * sweeps_ / std::max<std::size_t>(1, probes_.size()));
  }

  void assess(std::span<const Partial* const> partials, std::span<Assessment> out) override {
    partials_ = partials;
    const std::size_t jobs = partials.size() * probes_.size();
    const std::size_t stride = 1 + chosen_coins_.size();
    readings_.resize(jobs * stride);
    const auto sweep_batch = [&](std::size_t batch, std::size_t worker) {
      sweep(batch * lane_count, std::min(lane_count, jobs - batch * lane_count), scratch_[worker]);
    };
    const std::size_t batches = (jobs + lane_count - 1) / lane_count;
    context_.limits.spend(static_cast<double>(batches) * sweep_work(compiled_));
    if (scratch_.size() > 1) {
      context_.workers.for_each(batches, sweep_batch);
    } else {
      for (std::size_t batch = 0; batch < batches; ++batch) sweep_batch(batch, 0);
    }

    for (std::size_t i = 0; i < partials.size(); ++i) {
      out[i] = {{}, true, true, probes_.size() == parts_.size()};
      for (const Form* form : forms_) {
        Estimate& estimate = out[i].estimates.emplace_back();
        estimate.caps.push_back(direct_cap(*form, *partials[i]));
        if (two_caps_ && !form->events.empty()) estimate.caps.push_back(estimate.caps[0]);
        estimate.base_value = estimate.caps[0].constant;
      }
      for (std::size_t p = 0; p < probes_.size(); ++p) {
        add_reading(probes_[p], *partials[i], &readings_[(i * probes_.size() + p) * stride],
                    out[i].estimates[probes_[p].part->estimate]);
      }
    }
  }

 private:
  /// One sweep of a part, with the open decisions all false or, at the top, all true.
  struct Probe {
    const SignedPart* part;
    bool top;
  };
  struct Scratch {
    std::vector<Lanes> values;
    std::vector<Lanes> gradient;
  };

  void prepare(Scratch& scratch) const {
    const Circuit& circuit = compiled_.circuit;
    grow_within(context_.limits, scratch.gradient, circuit.size());
    grow_within(context_.limits, scratch.values, circuit.size());
    scratch.values[Circuit::one].fill(1);
    for (std::size_t coin = 0; coin < compiled_.coins.size(); ++coin) {
      scratch.values[Circuit::on(coin)].fill(static_cast<double>(compiled_.coins[coin].odds[0].on));
      scratch.values[Circuit::off(coin)].fill(
          static_cast<double>(compiled_.coins[coin].odds[0].off));
    }
  }

  /// Reads, for `count` jobs from `first` on, the part's value and its derivative by each coin.
  void sweep(std::size_t first, std::size_t count, Scratch& scratch) {
    const Circuit& circuit = compiled_.circuit;
    if (scratch.values.size() < circuit.size()) prepare(scratch);
    std::vector<Lanes>& values = scratch.values;
    std::fill_n(values.begin() + circuit.weight(0), compiled_.event_count, Lanes{});
    for (std::size_t lane = 0; lane < count; ++lane) {
      const Probe& probe = probes_[(first + lane) % probes_.size()];
      const Partial& partial = *partials_[(first + lane) / probes_.size()];
      for (const auto [event, weight] : probe.part->events) {
        values[circuit.weight(event)][lane] = weight / evidence_;
      }
      for (const std::uint32_t index : chosen_coins_) {
        const Coin& coin = compiled_.coins[index];
        const Odds& odds = coin.odds[option_at(coin, partial, probe.top)];
        values[Circuit::on(index)][lane] = static_cast<double>(odds.on);
        values[Circuit::off(index)][lane] = static_cast<double>(odds.off);
      }
    }
    for (const GateRange& gates : stretches_) {
      context_.limits.check();
      kernels_.values(circuit, gates, values.data());
    }
    std::ranges::fill(scratch.gradient, Lanes{});
    scratch.gradient[compiled_.root].fill(1);
    for (auto gates = stretches_.rbegin(); gates != stretches_.rend(); ++gates) {
      context_.limits.check();
      kernels_.gradient(circuit, *gates, values.data(), scratch.gradient.data());
    }
    double* reading = &readings_[first * (1 + chosen_coins_.size())];
    for (std::size_t lane = 0; lane < count; ++lane) {
      *reading++ = values[compiled_.root][lane];
      for (const std::uint32_t coin : chosen_coins_) {
        const auto [raised, usual] = compared_slots(coin);
        *reading++ = scratch.gradient[raised][lane] - scratch.gradient[usual][lane];
      }
    }
  }

  // In the worlds where only its raised odds make a link exist, it gains no more than making its
  // ends sources would, and adding sources is submodular. So those gains bound every completion.
  [[nodiscard]] std::pair<Slot, Slot> compared_slots(std::uint32_t coin) const {
    if (!compiled_.has_fed_ends || last_pick_) return {Circuit::on(coin), Circuit::off(coin)};
    const Slot fed = compiled_.circuit.weight(compiled_.event_count + coin);
    // A coin that counts the unfed is on where its link fails.
    return compiled_.counts_unfed ? std::pair(Circuit::on(coin), fed)
                                  : std::pair(fed, Circuit::off(coin));
  }

  // With f submodular, S the true decisions, U those and the open ones, and T in between:
  //   f(T) ≤ f(S) + Σ over T − S of the gain at S      (the first cap of a positive part)
  //   f(T) ≤ f(U) − Σ over U − T of the gain at U      (its second cap)
  //   f(T) ≥ f(S) + Σ over T − S of the gain at U      (both caps of a negative part)
  void add_reading(const Probe& probe, const Partial& partial, const double* reading,
                   Estimate& estimate) const {
    const double sign = probe.part->sign;
    const std::span<Cap> caps = sign < 0 ? std::span(estimate.caps)
                                         : std::span(estimate.caps).subspan(probe.top ? 1 : 0, 1);
    if (!probe.top) estimate.base_value += sign * reading[0];
    for (Cap& cap : caps) {
      if (sign > 0 || !probe.top) cap.constant += sign * reading[0];
      if (sign < 0 && !probe.top && !last_pick_) continue;
      for (std::size_t i = 0; i < chosen_coins_.size(); ++i) {
        const Coin& coin = compiled_.coins[chosen_coins_[i]];
        const std::size_t option = option_at(coin, partial, probe.top);
        for (std::size_t bit = 0; bit < coin.decisions.size(); ++bit) {
          if (partial[coin.decisions[bit]] != open) continue;
          const std::size_t mask = std::size_t{1} << bit;
          const double gain = reading[1 + i] * static_cast<double>(coin.odds[option | mask].on -
                                                                   coin.odds[option & ~mask].on);
          slope_of(cap.slopes, coin.decisions[bit]) += sign * gain;
          if (sign > 0 && probe.top) cap.constant -= gain;
        }
      }
    }
  }

  const Compiled& compiled_;
  const SearchContext& context_;
  const Kernels& kernels_;
  std::vector<GateRange> stretches_;
  std::vector<const Form*> forms_;
  std::vector<SignedPart> parts_;
  std::vector<Probe> probes_;
  std::vector<std::uint32_t> chosen_coins_;  // Those that depend on decisions.
  double evidence_;
  bool last_pick_;
  bool two_caps_ = false;
  std::size_t sweeps_;
  std::vector<Scratch> scratch_;  // By worker.
  std::span<const Partial* const> partials_;
  std::vector<double> readings_;
};

std::unique_ptr<Relaxation> make_gains(const Compiled& compiled, const Goal& goal, bool last_pick,
                                       const SearchContext& context) {
  if (compiled.evidence_has_decisions) return nullptr;
  double evidence = 1;
  if (compiled.evidence) {
    std::vector<double> values = inputs_under<double>(compiled, Strategy(goal.decision_count));
    sweep_values(compiled.circuit, values);
    evidence = values[*compiled.evidence];
  }
  if (evidence < 1e-100) return nullptr;
  return std::make_unique<Gains>(compiled, goal, evidence, last_pick, context);
}

}  // namespace

std::unique_ptr<Relaxation> coverage_relaxation(const Compiled& compiled, const Goal& goal,
                                                const SearchContext& context) {
  return compiled.shape == Shape::coverage ? make_gains(compiled, goal, false, context) : nullptr;
}

bool only_raises_links(const Compiled& compiled, const Goal& goal) {
  const double sign = compiled.counts_unfed ? -1 : 1;
  for (const Form* form : assessed_forms(goal)) {
    if (std::ranges::any_of(form->events,
                            [&](const Weighted& each) { return sign * each.weight < 0; }))
      return false;
  }
  std::vector<Odds> existing;
  for (const Coin& coin : compiled.coins) {
    existing.clear();
    for (const Odds& odds : coin.odds) existing.push_back(sign < 0 ? ~odds : odds);
    if (!has_diminishing_returns(existing)) return false;
  }
  return true;
}

std::unique_ptr<Relaxation> fed_ends_relaxation(const Compiled& compiled, const Goal& goal,
                                                const SearchContext& context) {
  assert(compiled.has_fed_ends && only_raises_links(compiled, goal));
  return make_gains(compiled, goal, false, context);
}

std::unique_ptr<Relaxation> last_pick_relaxation(const Compiled& compiled, const Goal& goal,
                                                 const SearchContext& context) {
  std::vector<int> coins(goal.decision_count);
  for (const Coin& coin : compiled.coins) {
    for (const std::uint32_t decision : coin.decisions) {
      if (++coins[decision] > 1) return nullptr;
    }
  }
  return make_gains(compiled, goal, true, context);
}

}  // namespace oddsmith::branching
