#include <algorithm>
#include <numeric>
#include <optional>

#include "methods/sampling/chooser.hpp"
#include "methods/sampling/edge_bound.hpp"
#include "methods/sampling/paths.hpp"
#include "methods/sampling/survey.hpp"
#include "support/memory.hpp"

namespace oddsmith::sampling {
namespace {

/// The search passes over its worlds many times, so it gets this multiple of the context's work.
constexpr double search_share = 12;

/// Builds and improves a plan on one fixed set of worlds, so that two plans differ by their merits
/// and not by their luck.
class LocalSearch {
 public:
  LocalSearch(const Worlds& worlds, Surveyor& surveyor, bool with_paths, double budget,
              std::uint64_t stream, const Context& context)
      : worlds_(worlds),
        selection_(worlds.selection()),
        surveyor_(surveyor),
        with_paths_(with_paths),
        budget_(budget),
        stream_(stream),
        random_(~stream),
        context_(context),
        work_left_(search_share * context.work) {}

  /// The best so far, which stays readable after a limit.
  [[nodiscard]] const Plan& plan() const { return best_; }

  /// At a limit, the rest of the budget goes to the moves that last looked best.
  void build() {
    const double total = std::accumulate(selection_.costs.begin(), selection_.costs.end(), 0.0);
    const auto choices = static_cast<double>(selection_.costs.size());
    const double picks = total > budget_ ? choices * budget_ / total : choices;
    // A plan reaches further than no plan does, the more so where links exist only if chosen.
    const std::vector<std::uint8_t> none(selection_.costs.size());
    double each = 3 * typical_work(surveyor_.value_of(none), ~stream_, context_);
    if (with_paths_) each += 30 * picks * static_cast<double>(selection_.groups.size());
    count_ = static_cast<std::uint64_t>(std::clamp(work_left_ / (6 * picks + 10) / each, 8.0, 4e3));
    picks_ = picks;
    try {
      take_first_look();
      best_value_ = fill(best_, {});
    } catch (const LimitReached&) {
      add(last_moves_, last_moves_.size(), best_);
      throw;
    }
  }

  /// Takes each choice out in slice, the least used first, and then a few at random.
  void improve() {
    for (std::size_t failures = 0; work_left_ > 0 && !best_.empty();) {
      if (failures > 3 * best_.size() + 10) return;
      Plan trial = best_;
      Plan barred;
      const bool in_turn = failures < trial.size();
      for (std::size_t n = in_turn ? 1 : 2 + random_.below(3); n > 0 && !trial.empty(); --n) {
        const std::size_t place =
            in_turn ? trial.size() - 1 - failures : random_.below(trial.size());
        barred.push_back(trial[place]);
        trial.erase(trial.begin() + static_cast<std::ptrdiff_t>(place));
      }
      barred.resize(1);
      const double value = fill(trial, barred);
      ++failures;
      if (value <= best_value_) continue;
      best_ = std::move(trial);
      best_value_ = value;
      failures = 0;
    }
  }

 private:
  /// Finds moves on a few worlds, in case a limit comes before a whole pass is done.
  void take_first_look() {
    const double work = work_left_;
    last_moves_ = moves_for({}, {}, surveyor_.survey({}, stream_, count_ / 16 + 1, context_));
    work_left_ = work;
  }

  /// Drops what is of no use, adds moves while they fit, sorts by use, and returns the value.
  double fill(Plan& plan, const Plan& barred) {
    for (bool first = true;; first = false) {
      const double before = work_left_;
      const Survey survey = surveyor_.survey(plan, stream_, count_, context_);
      work_left_ -= survey.work;
      if (first)
        std::erase_if(plan, [&](std::uint32_t choice) { return survey.uses[choice] == 0; });
      last_moves_ = moves_for(plan, barred, survey);
      // Where a pass is dear, it has to serve for several moves.
      const double passes = std::max(2.0, search_share * context_.work / 2 / (before - work_left_));
      if (add(last_moves_, static_cast<std::size_t>(std::ceil(picks_ / passes)), plan)) continue;
      std::ranges::stable_sort(plan, std::greater(), [&](auto each) { return survey.uses[each]; });
      return survey.value - selection_.price(plan);
    }
  }

  std::vector<Move> moves_for(const Plan& plan, const Plan& barred, const Survey& survey) {
    const std::vector<std::uint8_t> made = selection_.marks(plan);
    const double spent = selection_.cost(plan);
    std::vector<std::pair<double, std::uint32_t>> singles;
    bool any_fits = false;
    for (std::uint32_t choice = 0; choice < made.size(); ++choice) {
      if (made[choice] == 1 || !affords(budget_, spent + selection_.costs[choice])) continue;
      any_fits = true;
      const double gain = survey.gains[choice] - selection_.price(choice);
      if (gain > 0) singles.emplace_back(-yield(gain, selection_.costs[choice]), choice);
    }
    const auto kept = std::min(std::ssize(singles), static_cast<std::ptrdiff_t>(picks_) + 2);
    std::ranges::partial_sort(singles, singles.begin() + kept);
    std::vector<Move> moves;
    for (const auto& [rank, choice] : std::span(singles).first(kept)) {
      moves.push_back(
          {{choice}, selection_.costs[choice], survey.gains[choice] - selection_.price(choice)});
    }
    if (with_paths_ && any_fits) {
      work_left_ -= add_path_moves(worlds_, made, survey.chances, context_.limits, moves);
    }
    std::erase_if(moves, [&](const Move& move) {
      return std::ranges::find_first_of(move.choices, barred) != move.choices.end();
    });
    std::ranges::stable_sort(moves, std::greater(),
                             [](const Move& move) { return yield(move.gain, move.cost); });
    return moves;
  }

  /// Returns whether any move fitted.
  bool add(const std::vector<Move>& moves, std::size_t most, Plan& plan) const {
    std::vector<std::uint8_t> made = selection_.marks(plan);
    double spent = selection_.cost(plan);
    std::size_t added = 0;
    for (const Move& move : moves) {
      if (!affords(budget_, spent + move.cost)) continue;
      if (std::ranges::any_of(move.choices, [&](auto choice) { return made[choice] == 1; }))
        continue;
      for (const std::uint32_t choice : move.choices) made[choice] = 1;
      plan.insert(plan.end(), move.choices.begin(), move.choices.end());
      spent += move.cost;
      if (++added >= most) break;
    }
    return added > 0;
  }

  const Worlds& worlds_;
  const Selection& selection_;
  Surveyor& surveyor_;
  bool with_paths_;
  double budget_;
  std::uint64_t stream_;
  Random random_;
  Context context_;
  double work_left_;
  std::uint64_t count_ = 0;  // Of worlds.
  double picks_ = 0;         // About how many choices the budget buys.
  std::vector<Move> last_moves_;
  Plan best_;
  double best_value_ = 0;
};

class EdgeChooser final : public Chooser {
 public:
  EdgeChooser(const Selection& selection, std::uint64_t seed, const Context& context)
      : worlds_(selection, context.limits),
        with_paths_(selection.has_links_only_if_chosen()),
        surveyor_(worlds_, context.workers.count(), with_paths_),
        streams_(seed) {}

  Answer best(const Request& request, const Context& context) override {
    Answer answer{{}, {}, worlds_.selection().total_weight()};
    const Context searching{request.search_limits, context.workers, context.work};
    LocalSearch search(worlds_, surveyor_, with_paths_, request.budget, streams_.next(), searching);
    try {
      within_memory([&] {
        search.build();
        if (!bound_) bound_.emplace(worlds_, streams_.next(), searching);
        search.improve();
      });
    } catch (const LimitReached& limit) {
      answer.stopped = limit.reason();
    }
    if (bound_) answer.bound = bound_->at(request.budget, request.risk / 2);
    answer.plan = search.plan();
    answer.value = score(answer.plan, request.risk, request.stream, context);
    return answer;
  }

  Plan greedy(double budget, const Context& context) override {
    LocalSearch search(worlds_, surveyor_, with_paths_, budget, streams_.next(), context);
    search.build();
    return search.plan();
  }

  Estimate score(const Plan& plan, double risk, std::uint64_t stream,
                 const Context& context) override {
    const std::vector<std::uint8_t> made = worlds_.selection().marks(plan);
    const Tally fresh = fresh_tally(surveyor_.value_of(made), stream, context);
    return bounded_estimate(fresh, worlds_.selection().total_weight(), risk);
  }

  /// Both plans meet the same worlds, so most of their luck cancels.
  Estimate gain(const Plan& plan, double risk, std::uint64_t stream,
                const Context& context) override {
    const std::vector<std::uint8_t> made = worlds_.selection().marks(plan);
    const std::vector<std::uint8_t> none(made.size());
    const auto difference = [with = surveyor_.value_of(made), without = surveyor_.value_of(none)](
                                std::uint64_t world, std::size_t worker) {
      const Sample more = with(world, worker);
      const Sample less = without(world, worker);
      return Sample{std::max(0.0, more.value - less.value), more.work + less.work};
    };
    return bounded_estimate(fresh_tally(difference, stream, context),
                            worlds_.selection().total_weight(), risk);
  }

 private:
  Worlds worlds_;
  bool with_paths_;
  Surveyor surveyor_;
  Random streams_;
  std::optional<EdgeBound> bound_;
};

}  // namespace

std::unique_ptr<Chooser> edge_chooser(const Selection& selection, std::uint64_t seed,
                                      const Context& context) {
  return std::make_unique<EdgeChooser>(selection, seed, context);
}

}  // namespace oddsmith::sampling
