#include "compile/compile.hpp"

#include "compile/network/network_circuit.hpp"
#include "compile/network/recognise.hpp"

namespace oddsmith {

Compiled compile(const Model& model, std::span<const Literal> events,
                 const CompileSettings& settings, const Limits& limits) {
  return compile_network(recognise_network(model, events, limits), settings, limits);
}

}  // namespace oddsmith
