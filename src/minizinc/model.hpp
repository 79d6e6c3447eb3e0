#pragma once

#include <gecode/flatzinc.hh>
#include <map>

#include "mdd_cp/graph.hpp"
#include "oddsmith/expectation.hpp"
#include "oddsmith/mdd/gecode.hpp"
#include "support/error.hpp"

namespace oddsmith::minizinc {

enum class Engine : std::uint8_t { automatic, gecode, gac4r, mdd4r };

struct Methods {
  Engine table = Engine::automatic;
  Engine regular = Engine::automatic;
  gecode::CostMethod cost = gecode::CostMethod::automatic;
  gecode::SoftMethod soft = gecode::SoftMethod::automatic;
  gecode::AllenModel allen = gecode::AllenModel::diagram;
};

/// How many different tables went to each propagator.
struct TableCounts {
  int gecode = 0;
  int gac4r = 0;
  int mdd4r = 0;
};

/// The space that a FlatZinc file is read into. What it adds serves the posting only, and is not
/// part of its copies.
class FlatModel : public Gecode::FlatZinc::FlatZincSpace {
 public:
  using Poster = std::function<void(Gecode::IntVarArgs&)>;

  FlatModel(Gecode::Rnd& random, const Methods& chosen) : FlatZincSpace(random), methods(chosen) {}

  /// Posts MDD4R.
  void follow(const Gecode::IntVarArgs& x, const gecode::Diagram& diagram) {
    gecode::path(*this, x, diagram);
    arcs_ += diagram.graph()->arcs;
  }

  /// Whether a copy of the space is so much cheaper than its propagation that every node of the
  /// search should keep one.
  [[nodiscard]] bool is_cheap_to_copy() {
    const std::size_t parts = iv.size() + bv.size() + Gecode::PropagatorGroup::all.size(*this);
    return parts <= 2000 && arcs_ >= 20 * parts;
  }

  Methods methods;
  mdd::Context context;
  /// By the numbers that define them, so that equal constraints share their index.
  std::map<std::vector<int>, std::optional<gecode::Diagram>> diagrams;
  std::map<std::pair<int, std::vector<int>>, Poster> tables;
  TableCounts table_counts;
  std::vector<std::pair<Gecode::BoolVarArgs, Expectation>> expectations;

 private:
  std::size_t arcs_ = 0;
};

inline void require(bool sound, const char* rule) {
  if (!sound) throw usage_error(rule);
}

/// The arguments of one constraint, read from left to right.
class Call {
 public:
  Call(Gecode::FlatZinc::FlatZincSpace& space, const Gecode::FlatZinc::ConExpr& constraint)
      : model(static_cast<FlatModel&>(space)), constraint_(constraint) {}

  int integer() { return next()->getInt(); }
  double real() { return next()->getFloat(); }
  Gecode::IntSet set() { return model.arg2intset(next()); }
  std::vector<int> integers() {
    return array([](Node* item) { return item->getInt(); });
  }
  std::vector<double> reals() {
    return array([](Node* item) { return item->getFloat(); });
  }
  std::vector<Gecode::IntSet> sets() {
    return array([&](Node* item) { return model.arg2intset(item); });
  }
  Gecode::IntVar variable() { return model.arg2IntVar(next()); }
  Gecode::IntVarArgs variables() { return model.arg2intvarargs(next()); }
  Gecode::BoolVar boolean() { return model.arg2BoolVar(next()); }
  Gecode::BoolVarArgs booleans() { return model.arg2boolvarargs(next()); }
  Gecode::SetVarArgs set_variables() { return model.arg2setvarargs(next()); }
  Gecode::FloatVar real_variable() { return model.arg2FloatVar(next()); }

  FlatModel& model;

 private:
  using Node = Gecode::FlatZinc::AST::Node;

  Node* next() {
    require(at_ < constraint_.size(), "an argument is missing");
    return constraint_[at_++];
  }

  template <class Read>
  std::vector<std::invoke_result_t<Read, Node*>> array(Read read) {
    const std::vector<Node*>& nodes = next()->getArray()->a;
    std::vector<std::invoke_result_t<Read, Node*>> items;
    items.reserve(nodes.size());
    for (Node* node : nodes) items.push_back(read(node));
    return items;
  }

  const Gecode::FlatZinc::ConExpr& constraint_;
  int at_ = 0;
};

/// Adds the constraints that share/minizinc/oddsmith_native.mzn declares to Gecode's registry.
void register_constraints();

}  // namespace oddsmith::minizinc
