// A random walk from the root, which takes each arc in proportion to the weight below it.
#include "mdd/operations/workspace.hpp"
#include "mdd/queries/weights.hpp"
#include "support/random.hpp"

namespace oddsmith::mdd {

class Sampler::Walker {
 public:
  /// Walks `workspace`, or `mdd` if that is null.
  Walker(Mdd mdd, std::shared_ptr<const Workspace> workspace, const Distribution& distribution,
         std::uint64_t seed)
      : mdd_(std::move(mdd)),
        workspace_(std::move(workspace)),
        weights_(make_weights(distribution, mdd_.arity())),
        random_(seed) {}

  std::optional<Tuple> draw(const Context& context) {
    catch_up(context);
    Tuple tuple;
    tuple.reserve(layers_.size());
    for (Arc arc = {0, root_}; tuple.size() < layers_.size(); tuple.push_back(arc.value)) {
      const Wide total = list_choices(tuple.size(), arc);
      if (total.is_zero()) return std::nullopt;
      arc = pick(total);
    }
    return tuple;
  }

  double log_probability(std::span<const Value> tuple, const Context& context) {
    require_arity(tuple.size(), mdd_.arity());
    catch_up(context);
    long double logarithm = 0;
    Arc arc = {0, root_};
    for (std::size_t position = 0; position < tuple.size(); ++position) {
      const Wide total = list_choices(position, arc);
      const auto taken = std::ranges::find(choices_, tuple[position],
                                           [](const Choice& choice) { return choice.arc.value; });
      if (taken == choices_.end() || taken->weight.is_zero()) return -HUGE_VAL;
      logarithm += log_of(taken->weight / total);
      arc = taken->arc;
    }
    return static_cast<double>(logarithm);
  }

 private:
  /// Requires: `share` is above 0, though it may be below any long double.
  static long double log_of(Wide share) {
    constexpr long double scale = 0x1p4096L;
    long double steps = 0;
    for (; share.value() < 1 / scale; ++steps) share = share * Wide(scale);
    return std::log(share.value()) - steps * std::log(scale);
  }

  void catch_up(const Context& context) {
    const Node root = workspace_ ? workspace_->root : root_of(mdd_);
    const std::uint64_t sweeps = workspace_ ? workspace_->sweeps : 0;
    if (weighed_ && root == root_ && sweeps == sweeps_) return;
    weighed_ = false;
    if (std::exchange(sweeps_, sweeps) != sweeps) weights_->forget();
    layers_.clear();
    for (std::size_t at = 0; at < mdd_.arity(); ++at) {
      layers_.push_back(workspace_ ? &workspace_->layers[at] : &layer_of(mdd_, at));
    }
    root_ = root;
    if (root != none) weights_->update(layers_, root, context);
    weighed_ = true;
  }

  /// Returns their total weight.
  Wide list_choices(std::size_t position, Arc entry) {
    choices_.clear();
    weights_->list(position, layers_[position]->out(entry.target), entry.value, choices_);
    Wide total;
    for (const Choice& choice : choices_) total += choice.weight;
    return total;
  }

  Arc pick(Wide total) {
    if (choices_.size() == 1) return choices_[0].arc;
    const Wide mark = total * Wide(random_.uniform());
    Wide passed;
    Arc picked{};
    for (const Choice& choice : choices_) {
      if (choice.weight.is_zero()) continue;
      picked = choice.arc;  // The last one also takes what rounding leaves over.
      passed += choice.weight;
      if (mark < passed) break;
    }
    return picked;
  }

  Mdd mdd_;
  std::shared_ptr<const Workspace> workspace_;
  std::unique_ptr<Weights> weights_;
  Random random_;
  std::vector<const Layer*> layers_;
  std::vector<Choice> choices_;
  Node root_ = none;
  std::uint64_t sweeps_ = 0;
  bool weighed_ = false;
};

Sampler::Sampler(const Mdd& mdd, const Distribution& distribution, std::uint64_t seed,
                 const Context& context)
    : walker_(std::make_unique<Walker>(determinise(mdd, context), nullptr, distribution, seed)) {}

Sampler::Sampler(const Editor& editor, const Distribution& distribution, std::uint64_t seed)
    : walker_(std::make_unique<Walker>(Mdd(editor.workspace_->layers.size()), editor.workspace_,
                                       distribution, seed)) {}

Sampler::Sampler(Sampler&&) noexcept = default;
Sampler& Sampler::operator=(Sampler&&) noexcept = default;
Sampler::~Sampler() = default;

std::optional<Tuple> Sampler::draw(const Context& context) { return walker_->draw(context); }

double Sampler::log_probability(std::span<const Value> tuple, const Context& context) {
  return walker_->log_probability(tuple, context);
}

}  // namespace oddsmith::mdd
