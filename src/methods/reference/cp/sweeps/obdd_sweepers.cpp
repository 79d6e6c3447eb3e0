#include <algorithm>

#include "methods/reference/cp/sweeps/sweeper.hpp"

namespace oddsmith::cp {
namespace {

/// The two algorithms that keep nothing from one call to the next.
class FreshSweeper : public Sweeper {
 public:
  FreshSweeper(std::shared_ptr<const Obdd> obdd, bool naive, std::uint8_t fill,
               const Limits& limits)
      : obdd_(std::move(obdd)), naive_(naive), fill_(fill), limits_(limits) {}

  Reading sweep(Partial partial, std::span<double> derivatives) override {
    fill_in(partial, fill_, strategy_);
    const double value = obdd_->evaluate(strategy_, values_);
    naive_ ? flip_each(partial, value, derivatives) : go_down(derivatives);
    double scale = value;
    for (const Obdd::Level& level : obdd_->levels) {
      if (level.decides() && partial[level.decision] == open && fill_ == 0)
        scale = std::max(scale, derivatives[level.decision]);
    }
    return {value, scale};
  }

 private:
  void flip_each(Partial partial, double value, std::span<double> derivatives) {
    for (const Obdd::Level& level : obdd_->levels) {
      if (!level.decides() || partial[level.decision] != open) continue;
      limits_.check();
      strategy_[level.decision] = 1 - fill_;
      const double flipped = obdd_->evaluate(strategy_, values_);
      strategy_[level.decision] = fill_;
      derivatives[level.decision] = fill_ == 1 ? value - flipped : flipped - value;
    }
  }

  /// A derivative is Σ path weight × (high − low) over the decision's nodes: Theorem 6.4.1.
  void go_down(std::span<double> derivatives) {
    const Obdd::Node* nodes = obdd_->nodes.data();
    paths_.assign(obdd_->nodes.size(), 0);
    double* path = paths_.data();
    for (const Obdd::Root& root : obdd_->roots) path[root.node] += root.weight;
    for (auto each = obdd_->levels.rbegin(); each != obdd_->levels.rend(); ++each) {
      const Obdd::Level level = *each;
      if (!level.decides()) {
        for (Obdd::Index node = level.begin; node < level.end; ++node) {
          const double weight = path[node];
          path[nodes[node].low] += level.off * weight;
          path[nodes[node].high] += level.on * weight;
        }
        continue;
      }
      const auto taken = strategy_[level.decision] == 1 ? &Obdd::Node::high : &Obdd::Node::low;
      double derivative = 0;
      for (Obdd::Index node = level.begin; node < level.end; ++node) {
        derivative += path[node] * (values_[nodes[node].high] - values_[nodes[node].low]);
        path[nodes[node].*taken] += path[node];
      }
      derivatives[level.decision] = derivative;
    }
  }

  std::shared_ptr<const Obdd> obdd_;
  bool naive_;
  std::uint8_t fill_;
  const Limits& limits_;
  Strategy strategy_;
  std::vector<double> values_;
  std::vector<double> paths_;
};

}  // namespace

SweeperMaker obdd_sweepers(Obdd obdd, Sweep sweep, std::uint8_t fill, const Limits& limits) {
  if (sweep == Sweep::midway || sweep == Sweep::partial)
    return incremental_sweepers(std::move(obdd), sweep == Sweep::partial, fill);
  return [shared = std::make_shared<const Obdd>(std::move(obdd)), sweep, fill, &limits] {
    return std::make_unique<FreshSweeper>(shared, sweep == Sweep::naive, fill, limits);
  };
}

}  // namespace oddsmith::cp
