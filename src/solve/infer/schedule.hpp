#pragma once

#include <functional>
#include <vector>

#include "solve/infer/infer.hpp"

namespace oddsmith::inference {

/// One way to exact answers. It adds what it can to what is known, in a slice of about so much
/// work, and returns whether more work could add more.
using Way = std::function<bool(double work, const Limits& slice)>;

/// None can tell beforehand how it will fare, so all get a slice in turn, and then a longer one.
/// The last that is left gets all that it takes.
inline void take_turns(std::vector<Way> ways, const Known& known, const Limits& limits) {
  constexpr double first_slice = 1e7;
  constexpr double growth = 4;
  for (double work = first_slice; !ways.empty(); work *= growth) {
    for (auto way = ways.begin(); way != ways.end();) {
      if (known.is_complete()) return;
      if (ways.size() == 1) work = unlimited;
      bool has_more = true;
      const Stop stop = attempt([&] { has_more = (*way)(work, Limits(limits, unlimited, work)); });
      if (stop == Stop::time || stop == Stop::interrupt) throw LimitReached(stop);
      limits.check();
      way = stop == Stop::slice || (stop == Stop::none && has_more) ? way + 1 : ways.erase(way);
    }
  }
}

/// The network, the job, the limits and what is known outlive these. The probability of the
/// network's evidence is multiplied by `settled`.
[[nodiscard]] std::vector<Way> ways_by_tables(const BeliefNetwork& network, Wide settled,
                                              const Job& job, const Limits& limits, Known& known);

}  // namespace oddsmith::inference
