#include "methods/sampling/edges/scorer.hpp"

#include <algorithm>
#include <cmath>

#include "methods/sampling/confidence.hpp"
#include "methods/sampling/simulation.hpp"

namespace oddsmith::sampling {
namespace {

constexpr double first_work = 1e5;
constexpr double pass_growth = 10;
constexpr double work_a_link_in_a_batch = 250;
constexpr double scoring_grace = 0.2;  // Seconds.

/// `low_risk` and `high_risk` are those of the two ends.
Estimate interval_of(const Mass& mass, double quantum, const Effort& effort, double low_risk,
                     double high_risk) {
  const double quanta = mass.sampled / quantum;
  const double low = mass.exact + quantum * poisson_floor(quanta, low_risk);
  const double high =
      mass.exact + std::min(effort.doubt, quantum * poisson_limit(quanta, high_risk));
  constexpr double rounding = 1e-11;
  return {std::min(mass.total(), high), std::min(low, high) * (1 - rounding), high * (1 + rounding),
          effort.paths};
}

class Scorer {
 public:
  Scorer(const Selection& selection, const Plan& plan, const Precision& precision, double risk,
         std::uint64_t stream)
      : selection_(selection),
        plan_(plan),
        made_(selection.marks(plan)),
        precision_(precision),
        risks_(risk),
        streams_(stream),
        total_(selection.total_weight()) {
    const Estimate anything{total_, 0, total_, 0};
    score_ = {{0, 0, plan.empty() ? 0 : total_, 0}, anything, anything};
  }

  [[nodiscard]] const Score& score() const { return score_; }

  /// Returns false if whole worlds promise more for the rest of the work.
  bool explore(Expedition& expedition, const Context& context) {
    if (expedition.weight() == 0) {
      const double lost = expedition.routes().out_of_reach;
      score_ = {{}, {lost, lost, lost, 0}, {lost, lost, lost, 0}};
      return true;
    }
    // The first pass follows a few paths, whatever the limits.
    const Limits none({.bytes = ~std::size_t{0}});
    pass(expedition, expedition.weight() / 2, false, {none, context.workers});
    const Allowance allowance(context);
    while (!is_precise() && effort_.doubt > 0) {
      const double left = allowance.left(spent_);
      if (spent_ > std::min(left / 100, 2e7) && prefers_worlds(left)) return false;
      const double step = std::max(first_work, pass_growth * effort_.work);
      const double work = std::min(0.9 * left, step);
      const double affordable = affordable_quantum(quantum_, effort_, work);
      const double quantum = std::max(affordable, wanted_quantum());
      if (work < 1.5 * effort_.work || quantum > quantum_ / 1.05) break;
      pass(expedition, quantum, quantum > affordable || work < step, context.with(work));
    }
    return true;
  }

  void simulate(const Context& context) {
    Simulation worlds(selection_, plan_, true, streams_.next(), context);
    const Allowance allowance(context);
    while (const std::uint64_t more =
               worlds.next_run(0.9 * allowance.left(spent_ + worlds.work()))) {
      const bool is_last = more < 2 * worlds.worlds();
      worlds.run(more, context);
      const double risk = risks_.take(is_last);
      const auto interval = [&](double mean, double low_risk) {
        const double share = std::clamp(mean / total_, 0.0, 1.0);
        return Estimate{total_ * share,
                        total_ * (1 - entropy_limit(1 - share, worlds.worlds(), low_risk)),
                        total_ * entropy_limit(share, worlds.worlds(), risk / 2), worlds.worlds()};
      };
      const Score found{
          plan_.empty() ? Estimate() : interval(worlds.value() - worlds.baseline(), risk / 2),
          interval(total_ - worlds.value(), risk / 2),
          interval(total_ - worlds.baseline(), risk / 10), spent_ + worlds.work()};
      if (error_of(found) < error_of(score_)) score_ = found;
      if (is_precise() || is_last) return;
    }
  }

 private:
  [[nodiscard]] const Estimate& focus(const Score& score) const {
    return plan_.empty() || precision_.loss ? score.loss : score.gain;
  }
  [[nodiscard]] double error_of(const Score& score) const {
    return focus(score).high - focus(score).low;
  }

  [[nodiscard]] bool is_precise() const {
    const Estimate& estimate = focus(score_);
    if (precision_.loss)
      return estimate.high <= *precision_.loss || estimate.low > *precision_.loss;
    const double error =
        std::max(estimate.mean - estimate.low, (estimate.high - estimate.mean) / 2);
    const double size =
        plan_.empty() ? std::min(estimate.mean, total_ - estimate.mean) : estimate.mean;
    return error <= precision_.share * size && estimate.low > 0;
  }

  [[nodiscard]] double wanted_quantum() const {
    const Estimate& estimate = focus(score_);
    if (precision_.loss || estimate.low <= 0) return 0;
    return std::min(quantum_ / 1.5, quantum_for(0.95 * precision_.share * estimate.mean, sampled_,
                                                risks_.rarity_of_last(0.5)));
  }

  /// For one error, the work of each is in proportion to these.
  [[nodiscard]] bool prefers_worlds(double work) const {
    const double batch =
        work_a_link_in_a_batch *
        static_cast<double>(selection_.groups.size() * selection_.network->links.size());
    return work > batch && effort_.doubt * effort_.work_a_path() > total_ * batch / worlds_a_batch;
  }

  void pass(Expedition& expedition, double quantum, bool is_last, const Context& context) {
    struct alignas(64) Sums {
      Mass gained;
      Mass lost;
    };
    std::vector<Sums> parts(expedition.tasks(context));
    const auto visit = [&](std::size_t task, const Selection::Target& target, std::uint64_t seed,
                           Explorer& explorer, std::size_t /*worker*/) {
      return explorer.score(target, quantum, seed, made_, parts[task].gained, parts[task].lost,
                            context.limits);
    };
    effort_ = expedition.run(streams_.next(), context, visit);
    spent_ += effort_.work;
    quantum_ = quantum;
    Mass gained;
    Mass lost{expedition.routes().out_of_reach, 0};
    for (const Sums& part : parts) {
      gained += part.gained;
      lost += part.lost;
    }
    Mass unfed = lost;
    unfed += gained;
    sampled_ = plan_.empty() ? lost.sampled : gained.sampled;
    const double risk = risks_.take(is_last);
    const auto interval = [&](const Mass& mass, double low_risk) {
      const auto [mean, low, high, paths] = interval_of(mass, quantum, effort_, low_risk, risk / 2);
      return Estimate{std::min(mean, total_), std::min(low, total_), std::min(high, total_), paths};
    };
    score_ = {plan_.empty() ? Estimate() : interval(gained, risk / 2), interval(lost, risk / 2),
              interval(unfed, risk / 10), spent_};
  }

  const Selection& selection_;
  const Plan& plan_;
  Strategy made_;
  Precision precision_;
  Risks risks_;
  Random streams_;
  double total_;
  Score score_;
  double spent_ = 0;
  // Of the last pass.
  double quantum_ = 0;
  double sampled_ = 0;
  Effort effort_;
};

}  // namespace

double affordable_quantum(double quantum, const Effort& effort, double work) {
  const double more_paths = std::max(1.0, (work - effort.work) / effort.work_a_path());
  return std::max(1e-290, 1 / (1 / quantum + more_paths / effort.doubt));
}

// The error is about sqrt(2 × quantum × rarity × sampled) + quantum × rarity.
double quantum_for(double error, double sampled, double rarity) {
  const double root = error / (std::sqrt(sampled / 2 + error) + std::sqrt(sampled / 2));
  return root * root / rarity;
}

Score score_plan(const Selection& selection, Expedition* expedition, const Plan& plan,
                 const Precision& precision, double risk, std::uint64_t stream,
                 const Context& context) {
  const Grace grace(context.limits, scoring_grace);
  const Context within = context.within(grace.limits());
  Scorer scorer(selection, plan, precision, risk, stream);
  if (selection.total_weight() == 0) return scorer.score();
  const Stop stop = attempt([&] {
    if (expedition == nullptr || !scorer.explore(*expedition, within)) scorer.simulate(within);
  });
  if (stop == Stop::memory && expedition != nullptr) {
    // Exploring takes next to no more memory.
    const Limits moment({.seconds = scoring_grace, .bytes = ~std::size_t{0}});
    attempt([&] { scorer.explore(*expedition, context.within(moment)); });
  }
  return scorer.score();
}

}  // namespace oddsmith::sampling
