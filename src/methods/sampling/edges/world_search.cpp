#include "methods/sampling/edges/world_search.hpp"

#include <algorithm>
#include <numeric>

#include "methods/sampling/edges/paths.hpp"
#include "methods/sampling/edges/survey.hpp"

namespace oddsmith::sampling {
namespace {

constexpr double work_a_link = 5;
constexpr std::size_t runners_up = 8;

/// Builds and improves a plan on one fixed set of worlds, so that two plans differ by their merits
/// and not by their luck.
class LocalSearch {
 public:
  LocalSearch(const Worlds& worlds, Surveyor& surveyor, bool with_paths, double budget,
              std::uint64_t stream, const Context& context, Plan& best, Plan* shortlist)
      : worlds_(worlds),
        selection_(worlds.selection()),
        surveyor_(surveyor),
        with_paths_(with_paths),
        budget_(budget),
        stream_(stream),
        random_(~stream),
        context_(context.with(context.work / work_a_link)),
        work_left_(context_.work),
        best_(best),
        shortlist_(shortlist) {}

  /// At a limit, the rest of the budget goes to the moves that last looked best.
  void build() {
    const double total = std::accumulate(selection_.costs.begin(), selection_.costs.end(), 0.0);
    const auto choices = static_cast<double>(selection_.costs.size());
    const double picks = total > budget_ ? choices * budget_ / total : choices;
    // A plan reaches further than no plan does, the more so where links exist only if chosen.
    const std::vector<std::uint8_t> none(selection_.costs.size());
    double each = 3 * typical_work(surveyor_.value_of(none), ~stream_, context_);
    if (with_paths_) each += 30 * picks * static_cast<double>(selection_.groups.size());
    // On too few worlds, a long path that seldom holds looks useless.
    const double fewest = with_paths_ ? std::clamp(20 * work_left_ / each / picks, 8.0, 200.0) : 8;
    count_ =
        static_cast<std::uint64_t>(std::clamp(work_left_ / (6 * picks + 10) / each, fewest, 4e3));
    picks_ = picks;
    try {
      take_first_look();
      best_value_ = fill(best_, {});
    } catch (const LimitReached&) {
      add(last_moves_, last_moves_.size(), best_);
      throw;
    }
  }

  /// Takes each choice out in turn, the least used first, and then a few at random.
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
      for (std::size_t i = 0; shortlist_ != nullptr && i < std::min(last_moves_.size(), runners_up);
           ++i)
        std::ranges::copy(last_moves_[i].choices, std::back_inserter(*shortlist_));
      // Where a pass is dear, it has to serve for several moves.
      const double passes = std::max(with_paths_ ? std::min(picks_, 40.0) : 2.0,
                                     context_.work / 2 / (before - work_left_));
      if (add(last_moves_, static_cast<std::size_t>(std::ceil(picks_ / passes)), plan)) continue;
      std::ranges::stable_sort(plan, std::greater(), [&](auto each) { return survey.uses[each]; });
      return survey.value - selection_.price(plan);
    }
  }

  std::vector<Move> moves_for(const Plan& plan, const Plan& barred, const Survey& survey) {
    const std::vector<std::uint8_t> made = selection_.marks(plan);
    const double spent = selection_.cost(plan);
    std::vector<std::pair<double, std::uint32_t>> singles;
    const Strategy is_taken = selection_.taken_bundles(plan);
    bool any_fits = false;
    for (std::uint32_t choice = 0; choice < made.size(); ++choice) {
      if (is_taken[selection_.bundle(choice)] == 1 ||
          !affords(budget_, spent + selection_.costs[choice]))
        continue;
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
    std::vector<std::uint8_t> is_taken = selection_.taken_bundles(plan);
    double spent = selection_.cost(plan);
    std::size_t added = 0;
    for (const Move& move : moves) {
      if (!affords(budget_, spent + move.cost)) continue;
      if (std::ranges::any_of(
              move.choices, [&](auto choice) { return is_taken[selection_.bundle(choice)] == 1; }))
        continue;
      for (const std::uint32_t choice : move.choices) is_taken[selection_.bundle(choice)] = 1;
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
  Plan& best_;
  Plan* shortlist_;
  double best_value_ = 0;
};

}  // namespace

void search_worlds(const Selection& selection, double budget, std::uint64_t stream,
                   const Context& context, Plan& plan, Plan* shortlist) {
  const Worlds worlds(selection, context.limits);
  const bool with_paths = selection.has_links_only_if_chosen();
  Surveyor surveyor(worlds, context.workers.count(), with_paths);
  LocalSearch search(worlds, surveyor, with_paths, budget, stream, context, plan, shortlist);
  search.build();
  if (shortlist != nullptr) search.improve();
}

}  // namespace oddsmith::sampling
