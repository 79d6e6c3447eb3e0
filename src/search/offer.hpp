#pragma once

#include "search/trim.hpp"

namespace oddsmith {

/// Offers the job a strategy from an outside solver, and returns whether it is feasible.
inline bool offer_checked(SearchJob& job, const Strategy& strategy) {
  Standing alone(-Standing::none);
  SearchJob trial{job.compiled, job.goal, job.context, alone};
  offer_if_feasible(trial, strategy);
  if (alone.best()) job.standing.offer(strategy, alone.value());
  return alone.best().has_value();
}

}  // namespace oddsmith
