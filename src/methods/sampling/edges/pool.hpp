#pragma once

#include <optional>
#include <span>
#include <vector>

#include "methods/sampling/edges/explorer.hpp"

namespace oddsmith::sampling {

/// Shares the targets out among tasks, in a way that does not depend on the threads.
class Expedition {
 public:
  Expedition(const Routes& routes, std::size_t workers);

  using Visit = std::function<Effort(std::size_t task, const Selection::Target&, std::uint64_t seed,
                                     Explorer&, std::size_t worker)>;
  using Finish = std::function<void(std::size_t task, std::size_t worker)>;

  /// Visits all targets, each task's in order. `context.work` is what that is expected to take.
  /// Throws: LimitReached.
  Effort run(std::uint64_t stream, const Context& context, const Visit& visit,
             const Finish& finish = {});
  [[nodiscard]] std::size_t tasks(const Context& context) const;
  [[nodiscard]] const Routes& routes() const { return routes_; }
  /// Of the targets.
  [[nodiscard]] double weight() const { return weight_; }

 private:
  [[nodiscard]] std::size_t pieces(const Context& context) const;

  const Routes& routes_;
  std::vector<Explorer> explorers_;
  double weight_ = 0;
};

/// Worlds in which a target is not fed, each as the bridges that could feed it. The choices are
/// numbered anew as **items**, and the open ones come first: those are the **columns**.
struct Pool {
  struct World {
    std::uint32_t end;  ///< Of its bridges, which start at the end of those before.
    std::uint32_t nodes;
    Mass mass;
  };

  /// The worlds of a few neighbouring targets. Equal ones are merged.
  struct Block {
    std::vector<World> worlds;
    std::vector<Bridge> bridges;

    [[nodiscard]] std::span<const Bridge> of(std::size_t world) const {
      return {bridges.data() + (world == 0 ? 0 : worlds[world - 1].end),
              bridges.data() + worlds[world].end};
    }
  };

  struct Item {
    std::uint32_t choice;  ///< `no_decision` for one that stands for many light ones.
    double cost;
    double price;
    /// Bounds what it gains in the worlds that have nothing but guesses, with inflation.
    double credit;
    std::uint32_t bundle = no_decision;  ///< That it shares with its rivals, if it may have any.
  };

  struct Design {
    Plan open;
    double quantum;
    double inflation = 1;
    bool guesses = true;  ///< Without them, the pool says nothing of plans with other choices.
  };

  /// Draws the worlds. Throws: LimitReached.
  Pool(const Selection& selection, Expedition& expedition, const Design& design,
       std::uint64_t stream, const Context& context);

  /// By column: its rivals among the columns.
  [[nodiscard]] std::vector<Plan> rivals() const;

  /// A bound counts sampled mass by this factor above 1, for Chernoff's inequality.
  [[nodiscard]] double inflated(const Mass& mass) const {
    return mass.exact + inflation * mass.sampled;
  }

  double quantum;
  double inflation;
  std::vector<Block> blocks;
  std::vector<Item> items;
  std::size_t columns;
  Effort effort;
  Mass unfed;           ///< That of all worlds, those without bridges too.
  double too_wide = 0;  ///< That of worlds with so many guesses that they count as fed.
  std::size_t bytes = 0;
};

}  // namespace oddsmith::sampling
