#include "methods/branching/relaxation.hpp"

#include <algorithm>
#include <cassert>

namespace oddsmith::branching {

std::vector<const Form*> assessed_forms(const Goal& goal) {
  std::vector<const Form*> forms{&goal.objective};
  for (const Row& row : goal.rows) {
    if (!row.form.events.empty()) forms.push_back(&row.form);
  }
  return forms;
}

std::vector<SignedPart> signed_parts(std::span<const Form* const> forms) {
  std::vector<SignedPart> parts;
  for (std::size_t index = 0; index < forms.size(); ++index) {
    for (const double sign : {1.0, -1.0}) {
      SignedPart part{index, sign, {}};
      for (const auto [event, weight] : forms[index]->events) {
        if (sign * weight > 0) part.events.push_back({event, sign * weight});
      }
      if (!part.events.empty()) parts.push_back(std::move(part));
    }
  }
  return parts;
}

std::pair<Odds, Odds> odds_range(const Coin& coin, const Partial& partial) {
  const std::size_t fixed = coin.option(partial);
  std::size_t free = 0;
  for (std::size_t i = 0; i < coin.decisions.size(); ++i) {
    if (partial[coin.decisions[i]] == open) free |= std::size_t{1} << i;
  }
  std::pair range(coin.odds[fixed], coin.odds[fixed]);
  for (std::size_t bits = free; bits != 0; bits = (bits - 1) & free) {
    range = {std::min(range.first, coin.odds[fixed | bits]),
             std::max(range.second, coin.odds[fixed | bits])};
  }
  return range;
}

Cap direct_cap(const Form& form, const Partial& partial) {
  Cap cap{form.direct_value(partial), {}};
  cap.slopes.reserve(partial.size());
  auto term = form.decisions.begin();
  for (std::uint32_t decision = 0; decision < partial.size(); ++decision) {
    const bool listed = term != form.decisions.end() && term->index == decision;
    const double weight = listed ? term++->weight : 0;
    if (partial[decision] == open) cap.slopes.push_back({decision, weight});
  }
  return cap;
}

double& slope_of(std::vector<Weighted>& slopes, std::uint32_t decision) {
  const auto found = std::ranges::lower_bound(slopes, decision, {}, &Weighted::index);
  assert(found != slopes.end() && found->index == decision);
  return found->weight;
}

}  // namespace oddsmith::branching
