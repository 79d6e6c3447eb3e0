#pragma once

#include "mdd/core/layer.hpp"
#include "oddsmith/mdd/sampler.hpp"
#include "support/wide.hpp"

namespace oddsmith::mdd {

/// An arc, with the total weight of the tuples' endings that begin with it.
struct Choice {
  Arc arc;
  Wide weight;
};

/// The weight of the endings below each node of a deterministic diagram, under one distribution.
class Weights {
 public:
  virtual ~Weights() = default;

  /// Weighs what the layers have gained since the last call. If it throws, a later call resumes.
  virtual void update(std::span<const Layer* const> layers, Node root, const Context& context) = 0;
  /// For when the nodes have been numbered anew.
  virtual void forget() = 0;
  /// Appends the choices at a node that was entered by the value `before`, in order of value.
  virtual void list(std::size_t position, Arcs arcs, Value before,
                    std::vector<Choice>& choices) const = 0;
};

[[nodiscard]] std::unique_ptr<Weights> make_weights(const Distribution& distribution,
                                                    std::size_t arity);

}  // namespace oddsmith::mdd
