#pragma once

#include <map>
#include <variant>

#include "oddsmith/mdd/operations.hpp"

namespace oddsmith::mdd {

/// Finite weights of at least 0, which need not add up to 1. A value that is left out has 0.
using Pmf = std::map<Value, double>;

struct Uniform {};

struct Independent {
  std::vector<Pmf> variables;  ///< One for each variable, or one for all.
};

struct MarkovChain {
  Pmf start;
  std::map<Value, Pmf> next;  ///< By the value before.
};

using Distribution = std::variant<Uniform, Independent, MarkovChain>;

/// Draws each tuple of a set in proportion to the product of its values' weights. Nothing
/// underflows, however long the tuples are. A seed gives the same draws on any number of threads.
/// Cost: the first call weighs the whole diagram; a draw then reads the arcs of one path's nodes.
class Sampler {
 public:
  explicit Sampler(const Mdd& mdd, const Distribution& distribution = {}, std::uint64_t seed = 0,
                   const Context& context = {});
  /// Follows the editor's changes, and weighs only the nodes that they made.
  explicit Sampler(const Editor& editor, const Distribution& distribution = {},
                   std::uint64_t seed = 0);
  Sampler(Sampler&&) noexcept;
  Sampler& operator=(Sampler&&) noexcept;
  ~Sampler();

  /// Nothing if no tuple has a weight above 0.
  [[nodiscard]] std::optional<Tuple> draw(const Context& context = {});

  /// The natural logarithm of the chance that `draw` gives this tuple.
  [[nodiscard]] double log_probability(std::span<const Value> tuple, const Context& context = {});

 private:
  class Walker;
  std::unique_ptr<Walker> walker_;
};

}  // namespace oddsmith::mdd
