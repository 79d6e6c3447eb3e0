#pragma once

#include <chrono>
#include <gecode/search.hh>

#include "arguments.hpp"
#include "oddsmith/mdd.hpp"
#include "oddsmith/mdd/gecode.hpp"

namespace mdd = oddsmith::mdd;
namespace constraints = oddsmith::gecode;

/// A Gecode model whose solutions are the values of `x`.
class Sequence : public Gecode::Space {
 public:
  Sequence(int length, int values) : x(*this, length, 0, values - 1), cost(*this, 0, length) {}
  Sequence(Sequence& other) : Space(other) {
    x.update(*this, other.x);
    cost.update(*this, other.cost);
  }
  Space* copy() override { return new Sequence(*this); }
  void constrain(const Space& best) override {
    Gecode::rel(*this, cost, Gecode::IRT_LE, static_cast<const Sequence&>(best).cost.min());
  }

  [[nodiscard]] mdd::Tuple values() const {
    mdd::Tuple tuple;
    for (const Gecode::IntVar& one : x) tuple.push_back(one.val());
    return tuple;
  }

  Gecode::IntVarArray x;
  Gecode::IntVar cost;  ///< For `minimise` only.
};

struct NoSolution : std::runtime_error {
  using runtime_error::runtime_error;
};

/// Finds the solutions that the flags common to all applications ask for.
class Finder {
 public:
  using Visit = std::function<void(const mdd::Tuple&)>;

  Finder(Arguments& arguments, int usual_count);

  /// Each throws NoSolution if it finds none. A model is first branched on `x`, after its own
  /// branchers.
  void find(Sequence& model, const Visit& visit) const;
  void find(const mdd::Mdd& solutions, const mdd::Distribution& odds, const Visit& visit) const;
  /// Visits the best solution that it finds in time.
  void minimise(Sequence& model, const Visit& visit) const;

  [[nodiscard]] Gecode::IntValBranch value_order() const;
  [[nodiscard]] double elapsed() const;

  const int count;
  const int seed;
  const double seconds;
  const bool in_order;
  const mdd::Context context;

 private:
  void report(int found, bool complete) const;

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

void write_text(Arguments& arguments);
void write_music(Arguments& arguments);
void model_rock(Arguments& arguments);
