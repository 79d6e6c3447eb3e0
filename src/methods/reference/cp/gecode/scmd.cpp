// The propagator and the brancher that read a score. They keep nothing of it in a space.
#include <cmath>

#include "methods/reference/cp/gecode/constraints.hpp"

namespace oddsmith::cp {
namespace {

using Gecode::ExecStatus;
using Gecode::Space;
using Gecode::Float::FloatView;
using Gecode::Float::MinusView;
using Gecode::Int::BoolView;
using Decisions = Gecode::ViewArray<BoolView>;

struct Look {
  Strategy partial;
  Outlook outlook;
};

/// Good until this thread's next call.
const Look& look_at(const Decisions& decisions, const Score& score) {
  thread_local Look look;
  look.partial.resize(decisions.size());
  for (int index = 0; index < decisions.size(); ++index)
    look.partial[index] = decisions[index].none() ? open : decisions[index].val();
  score.assess(look.partial, look.outlook);
  return look;
}

template <class Value>
using ScmdBase = Gecode::MixNaryOnePropagator<BoolView, Gecode::Int::PC_BOOL_VAL, Value,
                                              Gecode::Float::PC_FLOAT_BND>;

template <class Value>
class Scmd : public ScmdBase<Value> {
  using ScmdBase<Value>::x;
  using ScmdBase<Value>::y;

 public:
  Scmd(Gecode::Home home, Decisions& decisions, std::shared_ptr<const Score> score, Value value)
      : ScmdBase<Value>(home, decisions, value), score_(std::move(score)) {
    home.notice(*this, Gecode::AP_DISPOSE);
    Value::schedule(home, *this, Gecode::Float::ME_FLOAT_BND);
  }
  Scmd(Space& home, Scmd& other) : ScmdBase<Value>(home, other), score_(other.score_) {}

  Gecode::Actor* copy(Space& home) override { return new (home) Scmd(home, *this); }

  /// A sweep is dear, so all other propagators go first.
  [[nodiscard]] Gecode::PropCost cost(const Space& /*home*/,
                                      const Gecode::ModEventDelta& /*events*/) const override {
    return Gecode::PropCost::crazy(Gecode::PropCost::HI, x.size());
  }

  ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*events*/) override {
    for (bool changed = true; changed;) {
      if (std::is_same_v<Value, MinusView> && x.assigned()) return home.ES_SUBSUMED(*this);
      const auto& [partial, outlook] = look_at(x, *score_);
      if (x.assigned()) {
        GECODE_ME_CHECK(y.gq(home, outlook.best));
        GECODE_ME_CHECK(y.lq(home, outlook.best));
        return home.ES_SUBSUMED(*this);
      }
      const double ceiling = outlook.best + outlook.noise;
      GECODE_ME_CHECK(y.lq(home, ceiling));
      changed = false;
      for (int index = 0; index < x.size(); ++index) {
        for (int value = 0; value < 2 && partial[index] == open; ++value) {
          if (ceiling - outlook.losses[index][value] >= y.min()) continue;
          GECODE_ME_CHECK(x[index].eq(home, 1 - value));
          changed = true;
        }
      }
    }
    return Gecode::ES_FIX;
  }

  std::size_t dispose(Space& home) override {
    home.ignore(*this, Gecode::AP_DISPOSE);
    score_.reset();
    static_cast<void>(ScmdBase<Value>::dispose(home));
    return sizeof(*this);
  }

 private:
  std::shared_ptr<const Score> score_;
};

struct Pick : Gecode::Choice {
  Pick(const Gecode::Brancher& brancher, int its_position)
      : Choice(brancher, 2), position(its_position) {}
  void archive(Gecode::Archive& archive) const override {
    Choice::archive(archive);
    archive << position;
  }

  int position;
};

class DerivativeBrancher : public Gecode::Brancher {
 public:
  DerivativeBrancher(Gecode::Home home, const Gecode::BoolVarArgs& decisions,
                     std::shared_ptr<const Score> score, std::uint8_t value)
      : Brancher(home), decisions_(home, decisions), score_(std::move(score)), value_(value) {
    home.notice(*this, Gecode::AP_DISPOSE);
  }
  DerivativeBrancher(Space& home, DerivativeBrancher& other)
      : Brancher(home, other), score_(other.score_), value_(other.value_) {
    decisions_.update(home, other.decisions_);
  }

  Gecode::Actor* copy(Space& home) override { return new (home) DerivativeBrancher(home, *this); }

  [[nodiscard]] bool status(const Space& /*home*/) const override { return !decisions_.assigned(); }

  const Gecode::Choice* choice(Space& /*home*/) override {
    const auto& [partial, outlook] = look_at(decisions_, *score_);
    int best = -1;
    double best_merit = 0;
    for (int index = 0; index < decisions_.size(); ++index) {
      const double size = std::abs(outlook.losses[index][0]) + std::abs(outlook.losses[index][1]);
      const double merit = value_ == 1 ? size : -size;
      if (partial[index] != open || (best >= 0 && merit <= best_merit)) continue;
      best = index;
      best_merit = merit;
    }
    return new Pick(*this, best);
  }

  const Gecode::Choice* choice(const Space& /*home*/, Gecode::Archive& archive) override {
    int position = 0;
    archive >> position;
    return new Pick(*this, position);
  }

  ExecStatus commit(Space& home, const Gecode::Choice& choice, unsigned alternative) override {
    const int position = static_cast<const Pick&>(choice).position;
    GECODE_ME_CHECK(decisions_[position].eq(home, alternative == 0 ? value_ : 1 - value_));
    return Gecode::ES_OK;
  }

  std::size_t dispose(Space& home) override {
    home.ignore(*this, Gecode::AP_DISPOSE);
    score_.reset();
    static_cast<void>(Brancher::dispose(home));
    return sizeof(*this);
  }

 private:
  Decisions decisions_;
  std::shared_ptr<const Score> score_;
  std::uint8_t value_;
};

}  // namespace

void scmd(Gecode::Home home, const Gecode::BoolVarArgs& decisions,
          std::shared_ptr<const Score> score, const Gecode::FloatVar& value, Sign sign) {
  GECODE_POST;
  Decisions views(home, decisions);
  const FloatView view(value);
  if (sign == Sign::plus) {
    static_cast<void>(new (home) Scmd<FloatView>(home, views, std::move(score), view));
  } else {
    static_cast<void>(new (home) Scmd<MinusView>(home, views, std::move(score), MinusView(view)));
  }
}

void branch_on_derivatives(Gecode::Home home, const Gecode::BoolVarArgs& decisions,
                           std::shared_ptr<const Score> score, std::uint8_t value) {
  if (!home.failed())
    static_cast<void>(new (home) DerivativeBrancher(home, decisions, std::move(score), value));
}

}  // namespace oddsmith::cp
