#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "methods/sampling/chooser.hpp"
#include "methods/sampling/confidence.hpp"
#include "methods/sampling/seeds/cover.hpp"
#include "methods/sampling/seeds/reverse.hpp"

namespace oddsmith::sampling {
namespace {

/// The pool has 2^3 to 2^31 sets. The bound may be taken at any of those sizes, so they share its
/// risk.
constexpr std::uint64_t first_size = 8;
constexpr std::uint64_t last_size = std::uint64_t{1} << 31U;
constexpr double pool_sizes = 29;

/// By choice: the expected number of neighbours that it reaches.
std::vector<float> promise_of(const Selection& selection) {
  const auto& links = selection.network->links;
  const Coins& coins = selection.network->coins;
  std::vector<float> strength(selection.network->size(), 1);
  for (std::size_t link = 0; link < links.size(); ++link) {
    const auto [head, tail, two_way] = links[link];
    if (tail != Network::source) strength[tail] += static_cast<float>(coins.chance(link));
    if (two_way) strength[head] += static_cast<float>(coins.chance(link));
  }
  std::vector<float> promise(selection.costs.size());
  for (std::size_t link = 0; link < links.size(); ++link) {
    if (coins.decision(link) == no_decision) continue;
    promise[coins.decision(link)] +=
        static_cast<float>(coins.raised(link) - coins.chance(link)) * strength[links[link].head];
  }
  return promise;
}

class SeedChooser final : public Chooser {
 public:
  SeedChooser(const Selection& selection, std::uint64_t seed, const Context& context)
      : selection_(selection),
        weight_(selection.total_weight()),
        sampler_(selection, context.limits),
        scratch_(context.workers.count()),
        pool_stream_(seed),
        promise_(promise_of(selection)) {}

  Answer best(const Request& request, const Context& context) override {
    Answer answer{.plan = {}, .bound = weight_};
    // Each look at fresh samples may end the search, so the looks share the interval's risk.
    double risk = request.risk;
    std::uint64_t stream = request.stream;
    const auto look = [&] {
      const Context checking{context.limits, context.workers,
                             std::max(context.work, pool_.work / 2)};
      estimate(answer, risk /= 2, std::exchange(stream, member(stream, ~0ULL)), checking);
    };
    try {
      const Context searching{request.search_limits, context.workers, context.work};
      for (start(searching);; grow(searching)) {
        const Cover cover = cover_of_pool(request.budget, searching.limits);
        answer.plan = selection_.within(cover.plan, request.budget);
        answer.bound = std::min(answer.bound, bound_from(cover, request.risk / 2 / pool_sizes));
        const double goal = needed(cover, answer.bound, request.epsilon);
        if (request.report) request.report(0, weight_of(cover.met), answer.bound);
        if (is_thin(context) || (weight_of(cover.met) < goal && !is_full())) continue;
        look();
        if (answer.value.low - selection_.price(answer.plan) >= goal || is_full()) return answer;
      }
    } catch (const LimitReached& limit) {
      answer.stopped = limit.reason();
    } catch (const std::bad_alloc&) {
      answer.stopped = Stop::memory;
    }
    look();
    return answer;
  }

  Plan greedy(double budget, const Context& context) override {
    while (is_thin(context)) grow(context);
    return cover_of_pool(budget, context.limits).plan;
  }

  Answer score(const Plan& plan, const Request& request, const Context& context) override {
    Answer answer{plan};
    estimate(answer, request.risk, request.stream, context);
    return answer;
  }

 private:
  /// Gains are only asked of problems in which nothing is reached without a seed.
  void estimate(Answer& answer, double risk, std::uint64_t stream, const Context& context) {
    const std::vector<std::uint8_t> made = selection_.marks(answer.plan);
    const auto one = [&](std::uint64_t seed, std::size_t worker) {
      const bool met = sampler_.draw_set(seed, made, scratch_[worker]);
      return Sample{met ? 1.0 : 0.0, scratch_[worker].work};
    };
    answer.gain = answer.value = binary_estimate(fresh_tally(one, stream, context), weight_, risk);
    answer.loss = weight_ - answer.value.mean;
    answer.gain_bound = answer.bound;
  }

  [[nodiscard]] double weight_of(double sets) const {
    return weight_ * sets / static_cast<double>(pool_.drawn);
  }

  /// The best plan is fixed before any set is drawn, so the number of sets that it meets is
  /// binomial, and no more than the cover's bound.
  [[nodiscard]] double bound_from(const Cover& cover, double risk) const {
    if (selection_.prices.empty()) return weight_ * binomial_limit(cover.bound, pool_.drawn, risk);
    return weight_of(cover.bound) + weight_ * hoeffding_excess(pool_.drawn, risk);
  }

  /// With equal costs and no prices, greedy is within 1 − 1/e of its own bound. Otherwise no more
  /// is asked than it reaches on the pool.
  [[nodiscard]] static double needed(const Cover& cover, double bound, double epsilon) {
    const double ratio = cover.bound > 0 ? cover.met / cover.bound : 0;
    return (std::min(1 - std::exp(-1.0), ratio) - epsilon) * bound;
  }

  /// A plan that is worth next to nothing would never meet a relative guarantee.
  [[nodiscard]] bool is_full() const {
    const std::uint64_t enough = 1024 * std::uint64_t{std::max(2048U, selection_.vertices())};
    return pool_.drawn >= std::min(last_size, enough);
  }

  [[nodiscard]] bool is_thin(const Context& context) const {
    return pool_.work < context.work / 2 && !is_full();
  }

  /// The first sets, which are enough for a plan to report should a limit come.
  void start(const Context& context) {
    while (pool_.drawn == 0 || (pool_.work < context.work / 30 && !is_full())) grow(context);
  }

  Cover cover_of_pool(double budget, const Limits& limits) {
    if (indexed_ != pool_.drawn) index(limits);
    return greedy_cover(selection_, pool_, promise_, budget, limits);
  }

  void grow(const Context& context) {
    std::array<SetPool, max_parts> parts;
    const auto run = [&](std::size_t part, std::uint64_t from, std::uint64_t to,
                         std::size_t worker) {
      parts[part] = draw_sets(from, to, scratch_[worker], context.limits);
    };
    for_parts(pool_.drawn, std::max(first_size, 2 * pool_.drawn), context.workers, run);
    std::size_t total = pool_.choices.size();
    std::size_t sets = pool_.ends.size();
    for (const SetPool& part : parts) {
      total += part.choices.size();
      sets += part.ends.size();
    }
    context.limits.reserve(total * sizeof(std::uint32_t) + sets * sizeof pool_.ends[0]);
    pool_.sets_of = {};
    indexed_ = 0;
    // Nothing may fail while the pool is half grown.
    pool_.choices.reserve(total);
    pool_.ends.reserve(sets);
    for (SetPool& part : parts) {
      const std::size_t offset = pool_.choices.size();
      for (std::size_t i = 1; i < part.ends.size(); ++i)
        pool_.ends.push_back(offset + part.ends[i]);
      pool_.choices.insert(pool_.choices.end(), part.choices.begin(), part.choices.end());
      pool_.drawn += part.drawn;
      pool_.met_anyway += part.met_anyway;
      pool_.work += part.work;
      part = {};
    }
  }

  SetPool draw_sets(std::uint64_t from, std::uint64_t to, ReverseSampler::Scratch& scratch,
                    const Limits& limits) const {
    SetPool part;
    part.drawn = to - from;
    for (std::uint64_t set = from; set < to; ++set) {
      if ((set - from) % 256 == 0 || scratch.work > 1000) limits.check();
      if (sampler_.draw_set(member(pool_stream_, set), {}, scratch)) {
        ++part.met_anyway;
      } else if (!scratch.choices.empty()) {
        part.choices.insert(part.choices.end(), scratch.choices.begin(), scratch.choices.end());
        part.ends.push_back(part.choices.size());
      }
      part.work += static_cast<double>(scratch.work + 8);
    }
    return part;
  }

  void index(const Limits& limits) {
    pool_.sets_of = Lists<std::uint32_t>(selection_.costs.size(), limits, [&](auto put) {
      for (std::uint32_t set = 0; set < pool_.size(); ++set) {
        for (const std::uint32_t choice : pool_[set]) put(choice, set);
      }
    });
    indexed_ = pool_.drawn;
  }

  const Selection& selection_;
  double weight_;
  ReverseSampler sampler_;
  std::vector<ReverseSampler::Scratch> scratch_;

  std::uint64_t pool_stream_;
  std::vector<float> promise_;
  SetPool pool_;
  std::uint64_t indexed_ = 0;  // The size of the pool that `sets_of` is for.
};

}  // namespace

std::unique_ptr<Chooser> seed_chooser(const Selection& selection, std::uint64_t seed,
                                      const Context& context) {
  return std::make_unique<SeedChooser>(selection, seed, context);
}

}  // namespace oddsmith::sampling
