// The module's entry: builds the Gecode model of a problem and searches it.
#include <cfenv>
#include <cmath>

#include "methods/reference/cp/gecode/constraints.hpp"
#include "methods/reference/cp/gecode/stop.hpp"
#include "support/module.hpp"

namespace oddsmith::cp {
namespace {

constexpr double vast = 1e150;

/// Posts a row over decisions alone on integers, if it can be written so.
bool post_whole(Gecode::Space& home, const Gecode::BoolVarArgs& decisions, const Sum& row) {
  const Form& form = *row.form;
  const std::optional<double> scale = form.decimal_scale();
  if (!scale || !form.events.empty() || *scale * form.range() > 1e9) return false;
  Gecode::IntArgs weights;
  Gecode::BoolVarArgs terms;
  for (const auto [decision, weight] : form.decisions) {
    weights << static_cast<int>(std::round(weight * *scale));
    terms << decisions[static_cast<int>(decision)];
  }
  const double least = std::ceil((row.floor - form.constant) * *scale - 1e-6);
  Gecode::linear(home, weights, terms, Gecode::IRT_GQ,
                 static_cast<int>(std::clamp(least, -1.1e9, 1.1e9)));
  return true;
}

void post_branching(Gecode::Space& home, const Gecode::BoolVarArgs& decisions,
                    const Branching& branching) {
  if (branching.guide)
    return branch_on_derivatives(home, decisions, branching.guide, branching.value);
  Gecode::BoolVarArgs ordered;
  for (const std::uint32_t decision : branching.order)
    ordered << decisions[static_cast<int>(decision)];
  Gecode::branch(home, ordered,
                 branching.seed
                     ? Gecode::BOOL_VAR_RND(Gecode::Rnd(static_cast<unsigned>(*branching.seed + 1)))
                     : Gecode::BOOL_VAR_NONE(),
                 branching.value == 1 ? Gecode::BOOL_VAL_MAX() : Gecode::BOOL_VAL_MIN());
}

class Strategies : public Gecode::Space {
 public:
  Strategies(const Problem& problem, const Incumbent& incumbent, const Limits& limits)
      : decisions_(*this, static_cast<int>(problem.branching.order.size()), 0, 1),
        threshold_(*this, -vast, vast),
        incumbent_(incumbent),
        rising_(problem.objective.has_value()) {
    const Gecode::BoolVarArgs decisions(decisions_);
    std::optional<Decomposition> decomposition;
    if (problem.equations) decomposition.emplace(*this, decisions, *problem.equations, limits);
    const auto post = [&](const Sum& sum, const Gecode::FloatVar& value) {
      if (sum.score) {
        scmd(*this, decisions, sum.score, value);
      } else if (decomposition) {
        decomposition->post(sum, value);
      }
    };
    for (const Sum& row : problem.rows) {
      if (!post_whole(*this, decisions, row))
        post(row, Gecode::FloatVar(*this, std::clamp(row.floor, -vast, vast / 2), vast));
    }
    if (problem.objective) post(*problem.objective, threshold_);
    if (problem.covers) {
      cover_size(*this, decisions, problem.covers,
                 Gecode::IntVar(*this, problem.min_support, Gecode::Int::Limits::max));
    }
    post_branching(*this, decisions, problem.branching);
    raise_threshold();
  }

  Strategies(Strategies& other)
      : Space(other), incumbent_(other.incumbent_), rising_(other.rising_) {
    decisions_.update(*this, other.decisions_);
    threshold_.update(*this, other.threshold_);
  }

  Gecode::Space* copy() override { return new Strategies(*this); }
  void constrain(const Gecode::Space& /*best*/) override { raise_threshold(); }

  [[nodiscard]] double ceiling() const { return threshold_.max(); }

  [[nodiscard]] Strategy strategy() const {
    Strategy values;
    for (const Gecode::BoolVar& decision : decisions_) values.push_back(decision.val());
    return values;
  }

 private:
  /// Unlike a user's bounds, the rising threshold is strict.
  void raise_threshold() {
    if (!rising_ || !incumbent_.best()) return;
    Gecode::rel(*this, threshold_, Gecode::FRT_GQ, std::nextafter(incumbent_.cutoff(), vast));
  }

  Gecode::BoolVarArray decisions_;
  Gecode::FloatVar threshold_;
  const Incumbent& incumbent_;
  bool rising_;
};

/// Gecode's float propagators set the processor to round upwards, and leave it so.
class KeepRounding {
 public:
  ~KeepRounding() { restore(); }
  void restore() const { std::fesetround(mode_); }

 private:
  int mode_ = std::fegetround();
};

/// Also keeps the count of nodes and the progress line up to date.
class Overseer : public LimitStop {
 public:
  Overseer(Incumbent& incumbent, const Limits& limits) : LimitStop(limits), incumbent_(incumbent) {}

  bool stop(const Gecode::Search::Statistics& statistics,
            const Gecode::Search::Options& options) override {
    incumbent_.count_nodes(statistics.node - std::exchange(counted_, statistics.node));
    if (counted_ % 64 == 0) incumbent_.tighten(vast);
    return LimitStop::stop(statistics, options);
  }

 private:
  Incumbent& incumbent_;
  unsigned long counted_ = 0;
};

}  // namespace

ODDSMITH_MODULE_ENTRY void oddsmith_cp_search(const Problem& problem, Incumbent& incumbent,
                                              const Limits& limits) {
  const KeepRounding rounding;
  try {
    Strategies root(problem, incumbent, limits);
    if (root.status() != Gecode::SS_FAILED && problem.objective) incumbent.tighten(root.ceiling());
    Overseer overseer(incumbent, limits);
    Gecode::Search::Options options;
    options.stop = &overseer;
    // Without equations a space holds little more than the decisions, so copying beats recomputing.
    options.c_d = problem.equations ? 4 : 1;
    Gecode::BAB<Strategies> engine(&root, options);
    while (!(problem.objective && incumbent.settled())) {
      const std::unique_ptr<Strategies> solution(engine.next());
      if (!solution) break;
      rounding.restore();
      problem.on_solution(solution->strategy());
    }
    overseer.throw_if_stopped();
    incumbent.tighten(Incumbent::none);
  } catch (const Gecode::MemoryExhausted&) {
    throw LimitReached(Stop::memory);
  }
}

}  // namespace oddsmith::cp
