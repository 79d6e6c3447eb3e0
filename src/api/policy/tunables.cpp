#include "api/declare.hpp"

namespace oddsmith {

std::vector<Tunable> policy_tunables() {
  using namespace declare;
  return {
      number("policy.max-arcs", FIELD(policy.max_arcs), 0, 1e9, "policy",
             "Largest graph of states for backward induction"),
      number("policy.first-width", FIELD(policy.first_width), 1, 1e6, "policy",
             "Entries kept in each front on the first try"),
  };
}

}  // namespace oddsmith
