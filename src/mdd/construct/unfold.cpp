// Top-down construction from states, with delayed relaxation: a layer that is too wide is merged
// once some layers below it are unfolded. Within those a merged node is an exact union, so only
// the states at their foot need to be widened.
#include "mdd/construct/unfold.hpp"

#include "mdd/core/layer.hpp"

namespace oddsmith::mdd {
namespace {

class Unfolder {
 public:
  Unfolder(const Recipe& recipe, const Context& context)
      : recipe_(recipe), limits_(Internal::limits(context)), states_(recipe.arity + 1) {
    states_[0].intern(recipe.start);
  }

  Draft run(const Relaxation* relaxation) && {
    const std::size_t delay =
        relaxation == nullptr ? 0 : std::min(relaxation->delay, recipe_.arity);
    for (std::size_t position = 0; position < recipe_.arity; ++position) {
      while (draft_.size() < std::min(position + delay, recipe_.arity)) extend();
      if (relaxation != nullptr && states_[position].size() > relaxation->width) {
        narrow(position, *relaxation);
      }
      if (draft_.size() == position) extend();
      states_[position] = States();
    }
    return std::move(draft_);
  }

 private:
  void extend() {
    const std::size_t position = draft_.size();
    const bool last = position + 1 == recipe_.arity;
    Layer& layer = *draft_.emplace_back(std::make_shared<Layer>());
    const ArcSink sink = [&](Value value, const State& state) {
      ticker_.tick();
      if (!last) return layer.arcs.push_back({value, states_[position + 1].intern(state)});
      if (!recipe_.accepts || recipe_.accepts(state)) layer.arcs.push_back({value, 0});
    };
    for (Node node = 0; node < states_[position].size(); ++node) {
      limits_.check();
      recipe_.expand(position, states_[position][node], sink);
      layer.close_node();
    }
  }

  void narrow(std::size_t position, const Relaxation& relaxation) {
    States sets = group(position, relaxation);  // Of the old nodes that each new one unites.
    for (std::size_t at = position; at < draft_.size(); ++at) {
      States merged;
      for (Node set = 0; set < sets.size(); ++set) merged.append(merge(at, sets[set]));
      states_[at] = std::move(merged);
      sets = unite(at, sets);
    }
    const std::size_t foot = draft_.size();
    if (foot == recipe_.arity) return;
    States merged;
    std::vector<Node> ids;
    for (Node set = 0; set < sets.size(); ++set)
      ids.push_back(merged.intern(merge(foot, sets[set])));
    states_[foot] = std::move(merged);
    redirect(foot, ids);
  }

  States group(std::size_t position, const Relaxation& relaxation) {
    std::vector<Candidate> nodes;
    for (Node node = 0; node < states_[position].size(); ++node) {
      nodes.push_back({states_[position][node],
                       position < draft_.size() ? draft_[position]->out(node) : Arcs()});
    }
    std::vector<Node> ids = choose_groups(position, nodes, relaxation, limits_);
    std::vector<State> members(relaxation.width);
    for (Node node = 0; node < ids.size(); ++node) members[ids[node]].push_back(node);
    States sets;
    for (const State& set : members) {
      if (set.empty()) continue;
      for (const std::int64_t node : set) ids[node] = sets.size();
      sets.append(set);
    }
    redirect(position, ids);
    return sets;
  }

  void redirect(std::size_t position, const std::vector<Node>& ids) {
    for (Arc& arc : draft_[position - 1]->arcs) arc.target = ids[arc.target];
  }

  State merge(std::size_t position, StateView nodes) {
    limits_.check();
    std::vector<StateView> states;
    for (const std::int64_t node : nodes) states.push_back(states_[position][node]);
    return recipe_.merge(states);
  }

  /// Makes a layer's nodes the unions of `sets`, and returns the sets that they lead to.
  States unite(std::size_t position, const States& sets) {
    auto layer = std::make_shared<Layer>();
    States below;
    const ArcSink sink = [&](Value value, const State& targets) {
      ticker_.tick();
      layer->arcs.push_back({value, below.intern(targets)});
    };
    std::vector<std::pair<Value, std::int64_t>> steps;
    State targets;
    for (Node set = 0; set < sets.size(); ++set) {
      for (const std::int64_t node : sets[set]) {
        for (const Arc arc : draft_[position]->out(node)) steps.emplace_back(arc.value, arc.target);
      }
      group_by_value(steps, targets, sink);
      layer->close_node();
    }
    draft_[position] = std::move(layer);
    return below;
  }

  const Recipe& recipe_;
  const Limits& limits_;
  Ticker ticker_{limits_};
  std::vector<States> states_;  // By position; only the unfolded layers still have theirs.
  Draft draft_;
};

}  // namespace

Mdd unfold(const Recipe& recipe, const Relaxation* relaxation, const Context& context) {
  if (relaxation != nullptr && relaxation->width == 0) {
    throw usage_error("the width must be at least 1");
  }
  Draft draft = Unfolder(recipe, context).run(relaxation);
  return reduce(std::move(draft), {}, context);
}

}  // namespace oddsmith::mdd
