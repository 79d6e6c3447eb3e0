// Cost-MDD4R. A space lists its live nodes with their least and greatest costs from the root and to
// the terminal. An arc is alive while those leave room for it, so arcs need no state of their own.
#include <cmath>

#include "mdd_cp/gecode/propagator.hpp"

namespace oddsmith::mdd_cp {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double vast = 1e300;  // For no bound: it still shuts out what costs `nothing`.

struct Node {
  std::uint32_t id;
  Range up;    ///< From the root. Like `down`, it may be too wide until its layer is revised.
  Range down;  ///< To the terminal.
};

/// The live nodes before one variable, and the state of the layer of arcs that leaves them.
struct Level {
  Node* nodes;
  std::uint32_t count;
  bool stale;
  Range tightest;  ///< The layer loses no arc while the bounds include this.
};

/// What a revision knows of the nodes below it, by id. Between revisions all are dead.
struct Target {
  Range down = nothing;
  Range up = nothing;
};

class CostMdd4r : public Sharing<Graph> {
 public:
  /// If there is one view more than there are layers, it is the total, and stands for each bound
  /// that is not `vast`.
  CostMdd4r(Home home, Views& views, SharedGraph graph, Range bounds)
      : Sharing(home, views, std::move(graph)),
        bounds_(bounds),
        has_floor_(bounds.low > -vast),
        has_ceiling_(bounds.high < vast),
        levels_(static_cast<Space&>(home).alloc<Level>(arity() + 1)) {
    for (int position = 0; position <= arity(); ++position) {
      const std::uint32_t count = shared_->size(2 * position);
      levels_[position] = {static_cast<Space&>(home).alloc<Node>(count), count, true, nothing};
      for (std::uint32_t id = 0; id < count; ++id)
        levels_[position].nodes[id] = {id, {-vast / 8, vast / 8}, {-vast / 8, vast / 8}};
    }
    levels_[0].nodes[0].up = levels_[arity()].nodes[0].down = {0, 0};
  }
  CostMdd4r(Space& home, CostMdd4r& other)
      : Sharing(home, other),
        bounds_(other.bounds_),
        has_floor_(other.has_floor_),
        has_ceiling_(other.has_ceiling_),
        levels_(copy_of(home, other.levels_, arity() + 1)) {
    const std::span levels(levels_, arity() + 1);
    std::size_t total = 0;
    for (const Level& level : levels) total += level.count;
    auto* place = static_cast<Node*>(home.ralloc(total * sizeof(Node)));
    for (Level& level : levels)
      place = std::copy_n(std::exchange(level.nodes, place), level.count, place);
  }

  Gecode::Actor* copy(Space& home) override { return new (home) CostMdd4r(home, *this); }

  [[nodiscard]] Gecode::PropCost cost(const Space& /*home*/,
                                      const Gecode::ModEventDelta& /*events*/) const override {
    return Gecode::PropCost::cubic(Gecode::PropCost::LO, x.size());
  }

  ExecStatus propagate(Space& home, const Gecode::ModEventDelta& /*events*/) override {
    for (int position = 0; position < arity(); ++position)
      levels_[position].stale |= take_change(position);
    for (bool revised = true; revised;) {
      revised = false;
      if (has_total() && has_floor_) bounds_.low = x[arity()].min();
      if (has_total() && has_ceiling_) bounds_.high = x[arity()].max();
      for (int step = 0; step < 2 * arity(); ++step) {
        const int position = step < arity() ? step : 2 * arity() - 1 - step;
        const Level& level = levels_[position];
        if (!level.stale && level.tightest.low >= bounds_.low &&
            level.tightest.high <= bounds_.high)
          continue;
        GECODE_ES_CHECK(revise(home, position));
        revised = true;
      }
      if (revised && has_total()) GECODE_ES_CHECK(bound_total(home));
    }
    for (int position = arity(); position-- > 0;) {
      if (!x[position].assigned()) return Gecode::ES_FIX;
    }
    return home.ES_SUBSUMED(*this);
  }

  std::size_t dispose(Space& home) override {
    static_cast<void>(Sharing::dispose(home));
    return sizeof(*this);
  }

 private:
  [[nodiscard]] int arity() const { return static_cast<int>(shared_->arity); }
  [[nodiscard]] bool has_total() const { return x.size() > arity(); }

  /// Whether a side that some bound looks at has changed.
  [[nodiscard]] bool differ(Range a, Range b) const {
    return (has_ceiling_ && a.low != b.low) || (has_floor_ && a.high != b.high);
  }

  ExecStatus bound_total(Space& home) {
    const Range costs = levels_[0].nodes[0].down;
    const auto whole = [](double cost) {
      return static_cast<long long>(std::clamp(cost, -1e18, 1e18));
    };
    if (has_ceiling_) GECODE_ME_CHECK(x[arity()].gq(home, whole(costs.low)));
    if (has_floor_) GECODE_ME_CHECK(x[arity()].lq(home, whole(costs.high)));
    return Gecode::ES_OK;
  }

  /// Keeps the nodes for which `fresh` gives some costs, as their `side`. Returns whether the layer
  /// on their other side will notice.
  template <class Fresh>
  bool update(Level& level, Range Node::*side, Fresh fresh) const {
    bool changed = false;
    std::uint32_t kept = 0;
    for (Node node : std::span(level.nodes, level.count)) {
      const Range costs = fresh(node);
      changed |= differ(node.*side, costs);
      node.*side = costs;
      if (costs.low != infinity) level.nodes[kept++] = node;
    }
    level.count = kept;
    return changed;
  }

  ExecStatus revise(Space& home, int position) {
    struct Scratch {
      std::vector<Target> targets;
      std::vector<Word> labels;
    };
    thread_local Scratch scratch;
    const Layer& layer = *shared_->layers[position];
    const std::uint32_t words = words_for(layer.labels());
    Target* targets = with_room(scratch.targets, shared_->widest);
    Word* allowed = with_room(scratch.labels, 2 * words);
    Word* used = allowed + words;
    std::fill_n(allowed, 2 * words, 0);
    add_labels(layer, x[position], allowed);

    Level& level = levels_[position];
    Level& below = levels_[position + 1];
    for (const Node& node : std::span(below.nodes, below.count)) targets[node.id].down = node.down;
    const Range bounds = bounds_;
    Range tightest = nothing;
    const bool moved_down = update(level, &Node::down, [&](const Node& node) {
      Range down = nothing;
      for (const auto [its_label, its_target] : layer.by[source].of(node.id)) {
        if (bit(allowed, its_label) == 0) continue;
        const Range own = {layer.steps[its_label].cost, layer.steps[its_label].cost};
        const Range onwards = own + targets[its_target].down;
        const Range through = node.up + onwards;
        if (through.low > bounds.high || through.high < bounds.low) continue;
        widen(down, onwards);
        widen(targets[its_target].up, node.up + own);
        widen(tightest, {through.high, through.low});
        add_bit(used, its_label);
      }
      return down;
    });
    below.stale |= update(below, &Node::up,
                          [&](const Node& node) { return std::exchange(targets[node.id], {}).up; });
    if (moved_down && position > 0) levels_[position - 1].stale = true;
    level.stale = false;
    level.tightest = tightest;
    if (level.count == 0) return Gecode::ES_FAILED;
    if (!std::equal(allowed, used, used) || !lacks_no_value(position)) {
      GECODE_ME_CHECK(keep_labels(home, layer, used, x[position]));
      note(position);
    }
    return Gecode::ES_OK;
  }

  /// Whether the variable can have no value that the layer lacks.
  [[nodiscard]] bool lacks_no_value(int position) const {
    const Layer& layer = *shared_->layers[position];
    return layer.consecutive && layer.first_any > 0 && x[position].min() >= layer.steps[0].value &&
           x[position].max() <= layer.steps[layer.first_any - 1].value;
  }

  Range bounds_;
  bool has_floor_;
  bool has_ceiling_;
  Level* levels_;
};

void post_bounds(Home home, const IntVarArgs& x, SharedGraph graph, Range bounds) {
  if (graph->layers.empty()) home.fail();
  GECODE_POST;
  Views views = distinct_views(home, x);
  static_cast<void>(new (home) CostMdd4r(home, views, std::move(graph), bounds));
}

/// The intersection is worth its building while it stays this small.
std::size_t affordable_arcs(const Graph& graph) {
  return std::min<std::size_t>(8 * graph.arcs, comfortable_arcs);
}

}  // namespace

void post_cost_within(const Home& home, const IntVarArgs& x, SharedGraph graph, Range bounds) {
  require_variables(x, graph->arity);
  // With neither bound, a lost node would go unnoticed.
  if (bounds.low <= -vast && bounds.high >= vast) return post_path(home, x, std::move(graph));
  post_bounds(home, x, std::move(graph),
              {std::max(bounds.low, -vast), std::min(bounds.high, vast)});
}

void post_cost(Home home, const IntVarArgs& x, const SharedGraph& graph,
               Gecode::IntRelType relation, const Gecode::IntVar& total,
               gecode::CostMethod method) {
  require_variables(x, graph->arity);
  GECODE_POST;
  const Range bounds = {relation == Gecode::IRT_LQ ? -vast : total.min(),
                        relation == Gecode::IRT_GQ ? vast : total.max()};
  const bool bounds_decide = relation != Gecode::IRT_EQ || graph->deterministic();
  if (method != gecode::CostMethod::bounds) {
    const bool forced = method == gecode::CostMethod::intersection;
    const std::size_t most_arcs =
        forced ? most_split_arcs : (bounds_decide ? affordable_arcs(*graph) : comfortable_arcs);
    SharedGraph counted = with_totals(*graph, allowed_by(x), bounds, most_arcs);
    if (!counted && forced) throw too_many_arcs("use another method than intersection");
    if (counted) {
      if (relation == Gecode::IRT_EQ) return post_path(home, x + total, std::move(counted));
      const Gecode::IntVar spent(home, Gecode::Int::Limits::min, Gecode::Int::Limits::max);
      Gecode::rel(home, spent, relation, total);
      return post_path(home, x + spent, std::move(counted));
    }
  }
  post_bounds(home, x + total, graph, bounds);
  if (!bounds_decide) post_exact_total(home, x, graph, total);
}

}  // namespace oddsmith::mdd_cp

namespace oddsmith::gecode {

void path_cost(const Gecode::Home& home, const Gecode::IntVarArgs& x, const Diagram& diagram,
               Gecode::IntRelType relation, const Gecode::IntVar& total, CostMethod method) {
  if (relation != Gecode::IRT_LQ && relation != Gecode::IRT_GQ && relation != Gecode::IRT_EQ)
    throw usage_error("the relation must be IRT_LQ, IRT_GQ or IRT_EQ");
  double reach = 0;
  for (const auto& layer : diagram.graph()->layers) {
    double largest = 0;
    for (const Step& step : layer->steps) {
      if (step.cost != std::floor(step.cost)) throw usage_error("the costs must be whole numbers");
      largest = std::max(largest, std::abs(step.cost));
    }
    reach += largest;
  }
  if (reach > 0x1p53) throw usage_error("the costs of a path must add up to at most 2^53");
  mdd_cp::post_cost(home, x, diagram.graph(), relation, total, method);
}

}  // namespace oddsmith::gecode
