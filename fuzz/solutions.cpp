#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "methods/reference/mip/solver.hpp"
#include "targets.hpp"

namespace oddsmith::fuzz {

void try_solution(const std::string& bytes) {
  constexpr std::size_t count = 3;
  const auto finite = [](double number) { return std::isfinite(number); };
  for (const auto read : {&mip::read_cbc, &mip::read_highs}) {
    const std::optional<mip::Verdict> verdict = read(bytes, bytes, count);
    if (!verdict) continue;
    const std::vector<double> values = verdict->values.value_or(std::vector<double>(count));
    const bool claims_proof = verdict->stop == Stop::none && !verdict->infeasible;
    if (values.size() != count || !std::ranges::all_of(values, finite) ||
        !finite(verdict->bound.value_or(0)) ||
        (claims_proof && !(verdict->values && verdict->bound)))
      throw std::logic_error("the verdict breaks its contract");
  }
}

}  // namespace oddsmith::fuzz
