#include "api/declare.hpp"

namespace oddsmith {

std::vector<Tunable> network_tunables() {
  using namespace declare;
  return {
      flag("sampling.fallback", FIELD(sampling.fallback), "method=auto",
           "Sample a network that is too wide for a circuit"),
      number("sampling.max-width", FIELD(sampling.max_width), 0, 30, "method=auto",
             "Widest network file for which a circuit is tried"),
      number("sampling.confidence", FIELD(sampling.confidence), 0.5, 0.999999, "method=sampling",
             "Chance that the interval holds, and that the bound does"),
      number("sampling.epsilon", FIELD(sampling.epsilon), 0.001, 0.6, "method=sampling",
             "Seeds are sampled until within 1 - 1/e - epsilon of the bound"),
      number("sampling.effort", FIELD(sampling.effort), 0.001, 1000, "method=sampling",
             "Factor on the number of samples"),
  };
}

}  // namespace oddsmith
