#include "api/declare.hpp"

namespace oddsmith {

std::vector<Tunable> incremental_tunables() { return {}; }

}  // namespace oddsmith
