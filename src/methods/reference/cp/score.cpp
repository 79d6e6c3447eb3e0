#include "methods/reference/cp/score.hpp"

#include <algorithm>
#include <cmath>

namespace oddsmith::cp {

/// One sweeper for each part, with its latest answer.
class Score::Workspace {
 public:
  explicit Workspace(std::span<const Part> parts) {
    for (const Part& part : parts) memos_.push_back({part.maker(), part.fill});
  }

  void add_to(Partial partial, Outlook& outlook) {
    for (Memo& memo : memos_) {
      if (!memo.answers(partial)) {
        memo.derivatives.resize(partial.size());
        memo.reading = memo.sweeper->sweep(partial, memo.derivatives);
        memo.partial.assign(partial.begin(), partial.end());
      }
      outlook.best += memo.fill == 1 ? memo.reading.value : -memo.reading.value;
      outlook.noise += 1e-12 * memo.reading.scale;
      for (std::size_t decision = 0; decision < partial.size(); ++decision)
        outlook.losses[decision][1 - memo.fill] += memo.derivatives[decision];
    }
  }

 private:
  struct Memo {
    std::unique_ptr<Sweeper> sweeper;
    std::uint8_t fill;
    Strategy partial = {};
    Sweeper::Reading reading = {};
    std::vector<double> derivatives = {};

    /// Fixing a decision to `fill` changes nothing. But a full strategy needs a fresh value, where
    /// the last one carried the errors of many updates.
    [[nodiscard]] bool answers(Partial asked) const {
      const auto same = [&](std::uint8_t now, std::uint8_t then) {
        return now == then || (then == open && now == fill);
      };
      return !partial.empty() && std::ranges::equal(asked, partial, same) &&
             (reading.scale == reading.value || std::ranges::count(asked, open) > 0);
    }
  };

  std::vector<Memo> memos_;
};

Score::Score(const Form& form, const SweeperSource& source) : form_(form) {
  for (const std::uint8_t fill : {1, 0}) {
    std::vector<Weighted> events;
    for (const auto [event, weight] : form.events) {
      if ((weight > 0) == (fill == 1)) events.push_back({event, std::abs(weight)});
    }
    if (!events.empty()) parts_.push_back({source(std::move(events), fill), fill});
  }
}

Score::~Score() = default;

void Score::assess(Partial partial, Outlook& outlook) const {
  outlook.best = form_.constant;
  outlook.noise = 1e-14 * std::abs(form_.constant);
  outlook.losses.assign(partial.size(), {});
  for (const auto [decision, weight] : form_.decisions) {
    outlook.losses[decision][weight > 0 ? 0 : 1] = std::abs(weight);
    if (partial[decision] == 0 || (partial[decision] == open && weight < 0)) continue;
    outlook.best += weight;
    outlook.noise += 1e-14 * std::abs(weight);
  }
  if (parts_.empty()) return;

  std::unique_ptr<Workspace> workspace;
  if (const std::lock_guard lock(mutex_); !idle_.empty()) {
    workspace = std::move(idle_.back());
    idle_.pop_back();
  }
  if (!workspace) workspace = std::make_unique<Workspace>(parts_);
  workspace->add_to(partial, outlook);
  const std::lock_guard lock(mutex_);
  idle_.push_back(std::move(workspace));
}

SweeperSource obdd_source(const Obdd& obdd, Sweep sweep, const Limits& limits) {
  return [&obdd, sweep, &limits](const std::vector<Weighted>& events, std::uint8_t fill) {
    std::vector<Obdd::Root> roots;
    roots.reserve(events.size());
    for (const auto [event, weight] : events)
      roots.push_back({obdd.roots[event].node, weight * obdd.roots[event].weight});
    return obdd_sweepers(obdd.with_roots(std::move(roots)), sweep, fill, limits);
  };
}

}  // namespace oddsmith::cp
