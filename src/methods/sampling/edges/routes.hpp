#pragma once

#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "model/network/selection.hpp"

namespace oddsmith::sampling {

/// The ways by which each target may be fed, for searches that go from a target to the sources.
/// Each group has its own copy of the vertices. Links that lie on no path from a source to their
/// head, as those out of a pendant tree, are left out.
class Routes {
 public:
  /// All sources are this one vertex.
  static constexpr Vertex sources = 0;

  /// The chance of something, as that of the less likely of it and its opposite, which keeps a tiny
  /// complement. The sign says which.
  class Chance {
   public:
    Chance() = default;
    Chance(double on, double off) : signed_(on < off ? on : -off) {}
    [[nodiscard]] bool is_likely() const { return std::signbit(signed_); }
    [[nodiscard]] double surprise() const { return std::abs(signed_); }
    [[nodiscard]] double value() const { return is_likely() ? 1 + signed_ : signed_; }

   private:
    double signed_ = 0;
  };

  struct Arc {
    Vertex tail;
    std::uint32_t link;
    Chance holds;  ///< With nothing chosen.
  };

  /// Nothing if the groups' copies would be too large. Throws: LimitReached.
  [[nodiscard]] static std::optional<Routes> of(const Selection& selection, const Limits& limits);

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  /// Those into a vertex, the likeliest way to a source first.
  [[nodiscard]] std::span<const Arc> arcs(Vertex head) const {
    return {arcs_.data() + starts_[head], arcs_.data() + starts_[head + 1]};
  }
  /// The choice of a link, and the chance that this makes it hold where it would have failed.
  [[nodiscard]] std::uint32_t choice(std::uint32_t link) const { return coins_->decision(link); }
  [[nodiscard]] Chance repair(std::uint32_t link) const { return repairs_[link]; }
  [[nodiscard]] std::size_t links() const { return repairs_.size(); }

  /// Those that are neither sources nor out of reach. Neighbours tend to be close in this order.
  std::vector<Selection::Target> targets;
  double out_of_reach = 0;  ///< The weight that no plan can feed.
  bool is_undirected = true;
  bool has_repairs = false;

 private:
  class Builder;

  const Coins* coins_ = nullptr;
  std::vector<std::uint32_t> starts_{0, 0};
  std::vector<Arc> arcs_;
  std::vector<Chance> repairs_;
};

}  // namespace oddsmith::sampling
