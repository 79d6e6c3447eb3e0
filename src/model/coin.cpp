#include "model/coin.hpp"

namespace oddsmith {

bool Coin::has_diminishing_returns() const {
  for (std::size_t base = 0; base < odds.size(); ++base) {
    for (std::size_t first = 1; first < odds.size(); first *= 2) {
      if ((base & first) != 0) continue;
      if (odds[base | first] < odds[base]) return false;
      const Probability gain = odds[base | first].on - odds[base].on;
      for (std::size_t second = 1; second < first; second *= 2) {
        const Probability both = odds[base | first | second].on;
        if (both - odds[base | second].on > gain + 1e-17L * both) return false;
      }
    }
  }
  return true;
}

}  // namespace oddsmith
