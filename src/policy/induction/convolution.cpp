#include "policy/induction/fronts.hpp"

#include <algorithm>
#include <numeric>

namespace oddsmith::policy {

std::optional<Convolved> convolve(const Problem& problem, const Expressions& store,
                                  Expr condition) {
  constexpr Value max_room = 4096;
  const Node* sum = store.linear_inequality(condition);
  if (sum == nullptr || sum->operands.size() < 3 || -sum->low > max_room) return std::nullopt;
  // mass[k] is the chance that the terms so far are k above their least. More than `room` fails.
  const auto room = static_cast<std::size_t>(-sum->low);
  std::vector<double> mass{1};
  std::vector<double> next;
  std::size_t work = 0;
  for (const auto& [expr, factor] : sum->operands) {
    const Node& term = store[expr];
    const Variable& variable = problem.variables[term.first];
    const auto span = static_cast<std::size_t>(std::abs(factor) * (term.high - term.low));
    next.assign(std::min(room + 1, mass.size() + span), 0);
    for (std::size_t i = 0; i < variable.values.size(); ++i) {
      const auto rise = static_cast<std::size_t>(
          factor * (variable.values[i] - (factor > 0 ? term.low : term.high)));
      const std::size_t count = rise > room ? 0 : std::min(mass.size(), next.size() - rise);
      const double probability = variable.probabilities[i];
      for (std::size_t k = 0; k < count; ++k) next[k + rise] += probability * mass[k];
      work += count;
    }
    mass.swap(next);
  }
  return Convolved{std::accumulate(mass.begin(), mass.end(), 0.0), work};
}

}  // namespace oddsmith::policy
