#pragma once

#include <vector>

#include "methods/branching/relaxation.hpp"
#include "model/network/network.hpp"

namespace oddsmith::thresholds {

/// Finds decisions of a network that cannot change a form's events, as no simple path from one of
/// those to the source uses their links. Requires: no decision makes a link less likely.
class Detours {
 public:
  Detours(const Network& network, const Form& form, std::size_t decision_count);

  /// True only if `decision` changes none of the events under any completion of `partial`.
  /// Cost: two searches of the graph for each of its links.
  [[nodiscard]] bool is_useless(std::uint32_t decision, const branching::Partial& partial);

 private:
  struct Arc {
    Vertex to;
    std::uint32_t link;
  };

  [[nodiscard]] Vertex number(Vertex vertex) const { return std::min(vertex, source_); }
  [[nodiscard]] bool exists(std::uint32_t link, const branching::Partial& partial) const;
  bool connects(std::span<const Vertex> starts, Vertex goal, Vertex avoided,
                const branching::Partial& partial);

  const Network& network_;
  Vertex source_;
  std::vector<Vertex> events_;
  std::vector<std::vector<Arc>> arcs_;             // By vertex.
  std::vector<std::vector<std::uint32_t>> links_;  // By decision: those whose odds it changes.
  std::vector<std::uint8_t> seen_;
  std::vector<Vertex> queue_;
};

}  // namespace oddsmith::thresholds
