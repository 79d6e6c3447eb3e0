#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "solve/infer/infer.hpp"

namespace oddsmith::inference {

/// One way to exact answers.
struct Way {
  /// Adds what it can to what is known, in a slice of about so much work, and returns whether more
  /// work could add more.
  std::function<bool(double work, const Limits& slice)> run;
  /// The work that it has had, or at first, that which it needs to start at all.
  double debt = 0;
  double credit = 1;  ///< Its slices are so many times as long as the debt that they add.
};

/// None can tell beforehand how it will fare, so the one with the least debt gets a slice, which
/// makes that four times as large. The last that is left gets all that it takes.
inline void take_turns(std::vector<Way> ways, const Known& known, const Limits& limits) {
  constexpr double first_slice = 1e7;
  while (!ways.empty() && !known.is_complete()) {
    const auto way = std::ranges::min_element(
        ways, {}, [](const Way& each) { return std::max(each.debt, first_slice / 2); });
    const double work =
        ways.size() == 1 ? unlimited : way->credit * std::max(first_slice, 3 * way->debt);
    const double start = limits.work();
    bool has_more = true;
    const Stop stop = attempt([&] { has_more = way->run(work, Limits(limits, unlimited, work)); });
    if (stop == Stop::time || stop == Stop::interrupt) throw LimitReached(stop);
    limits.check();
    way->debt += std::max(work, limits.work() - start) / way->credit;
    if (stop != Stop::slice && (stop != Stop::none || !has_more)) ways.erase(way);
  }
}

/// The network, the job, the limits and what is known outlive these. The probability of the
/// network's evidence is multiplied by `settled`.
[[nodiscard]] std::vector<Way> ways_by_tables(const BeliefNetwork& network, Wide settled,
                                              const Job& job, const Limits& limits, Known& known);

}  // namespace oddsmith::inference
