#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "methods/fronts/layout.hpp"
#include "model/goal.hpp"

namespace oddsmith::fronts {

/// How much a side uses of each resource that both it and its opposite draw on.
using Use = std::span<const std::int64_t>;

/// What each inside's use of the resources costs at some prices.
struct Tolls {
  struct Side {
    double settled = 0;  ///< The worth of the caps of the resources that only this side draws on.
    std::vector<double> rates;  ///< Along its use.
  };
  std::vector<Side> sides;

  [[nodiscard]] double of(SideId side, Use use) const {
    return std::inner_product(use.begin(), use.end(), sides[side].rates.begin(),
                              sides[side].settled);
  }
};

/// The constraints on decisions, as resources with whole-number uses that add up over the sites and
/// have a cap. The budget is one. So is each half of "the copies of a decision that has several
/// sites agree".
class Capacities {
 public:
  /// Requires: the rows speak of decisions alone.
  Capacities(const Layout& layout, std::span<const Row> rows, std::size_t decision_count);

  /// With no resources at all.
  explicit Capacities(const Layout& layout) : sides_(layout.sides.size()) {}

  /// False if some row can never hold.
  [[nodiscard]] bool satisfiable() const { return satisfiable_; }
  [[nodiscard]] std::size_t use_size(SideId side) const { return sides_[side].caps.size(); }

  /// These write a side's use to `out`, or return false if no choice on the opposite side would
  /// keep the caps. A use so small that every choice would is raised to the largest such use.
  bool site_use(SideId side, std::size_t option, std::int64_t* out) const;
  bool joint_use(SideId side, Use left, Use right, std::int64_t* out) const;

  /// Whether a side's use and one of its opposite keep the caps together.
  [[nodiscard]] bool compatible(SideId side, Use mine, Use theirs) const;

  /// How many different uses some side could have, at most.
  [[nodiscard]] double most_tiers() const;

  // Prices. `rates` has one for each resource.
  [[nodiscard]] std::size_t resource_count() const { return caps_.size(); }
  [[nodiscard]] double mean_amount(std::size_t resource) const;
  [[nodiscard]] double price(std::size_t site, std::size_t option,
                             std::span<const double> rates) const;
  /// A hair too high, to cover the rounding of all prices that are set against it.
  [[nodiscard]] double worth_of_caps(std::span<const double> rates) const;
  /// By resource: how far an option for each site goes over its cap.
  [[nodiscard]] std::vector<double> excess(std::span<const std::uint32_t> options) const;
  [[nodiscard]] Tolls tolls(const Layout& layout, std::span<const double> rates) const;

 private:
  /// What some sites can use of one resource.
  struct Range {
    std::uint32_t resource;
    std::uint32_t sites;
    std::int64_t least;
    std::int64_t most;
  };
  /// How one resource is summed for a side.
  struct Step {
    std::uint32_t resource;
    std::int32_t left;  // Position in the operand's use, or -1.
    std::int32_t right;
    std::int64_t floor;
    std::int64_t ceiling;
    bool shared;  // With the opposite side, so that it is part of the use.
  };
  struct Account {
    std::vector<Step> steps;
    std::vector<std::int64_t> caps;
    std::vector<std::int64_t> prices;  // For a site: by step, and then by its decision.
    std::size_t decision_count = 0;
  };
  struct Price {
    std::uint32_t site;
    std::uint32_t position;  // Among the site's decisions.
    std::int64_t amount;
  };

  void add_resource(std::vector<Price> prices, std::int64_t cap, const Layout& layout);
  /// Along the site's steps.
  [[nodiscard]] std::vector<std::int64_t> amounts(SideId side, std::size_t option) const;
  void plan(SideId id, std::span<const Range> left, std::span<const Range> right);

  std::vector<Range> totals_;
  std::vector<std::int64_t> caps_;
  std::vector<std::vector<Range>> ranges_;  // By side; the shared ones once it is planned.
  std::vector<Account> sides_;
  bool satisfiable_ = true;
};

}  // namespace oddsmith::fronts
