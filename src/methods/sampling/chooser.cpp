#include "methods/sampling/chooser.hpp"

#include <algorithm>
#include <cmath>

#include "methods/sampling/certainty.hpp"

namespace oddsmith::sampling {
namespace {

/// Of a request's risk. Another tenth is for the baseline, which makes half in all.
constexpr double risk_of_gain_bound = 0.4;
constexpr double searching_share = 0.85;
constexpr double aside_share = 0.05;
/// Past this gap, it is worth knowing what all choices together gain.
constexpr double hopeless_gap = 0.3;

}  // namespace

bool samples_seeds(const Selection& selection) {
  return selection.chooses_seeds && selection.is_linear() &&
         (selection.network->threshold || selection.costs.empty() ||
          selection.has_links_only_if_chosen());
}

Chooser::Chooser(const Selection& selection, std::uint64_t seed, const Context& context)
    : selection_(selection),
      total_(selection.total_weight()),
      chooses_seeds_(samples_seeds(selection)),
      refinement_((chooses_seeds_          ? seed_refinement
                   : selection.is_linear() ? edge_refinement
                                           : world_refinement)(selection, seed, context)),
      has_baseline_(chooses_seeds_) {
  if (chooses_seeds_) unfed_ = {total_, total_, total_};
}

Answer Chooser::best(const Request& request, const Context& context) {
  const Allowance allowance(context);
  const double start = context.limits.work();
  double scoring = 0;  // Its limits may have been reached, so they cannot count this work.
  const auto spent = [&] { return context.limits.work() - start + scoring; };
  Risks looks(request.risk);
  std::uint64_t stream = request.stream;
  Answer answer;
  // A gap may well be met by the usual work, though the pools alone cannot tell.
  bool is_trial = std::isinf(context.work) && std::isinf(context.limits.seconds_left());
  std::optional<Score> all;
  for (double aim = request.gap;; aim *= 0.7) {
    const double allowed = searching_share * ((is_trial ? context.usual : context.work) - spent());
    const bool can_go_on =
        improve(request, aim, context.within(request.search_limits).with(allowed), answer) ||
        (is_trial && answer.stopped == Stop::none);
    is_trial = false;
    // A pool of seeds serves probe after probe, which leaves the work to their scores. Whole
    // worlds need many more samples than a search shows.
    const double spare = chooses_seeds_ && request.level ? context.work / 2
                         : !selection_.is_linear()       ? context.usual / 4
                                                         : 0;
    const double work = std::min(std::max(allowance.left(spent()), context.work / 5),
                                 aside_share * context.usual + 3 * spent() + spare);
    const Score score = rate(answer, precision(request, aim), looks.take(true),
                             std::exchange(stream, member(stream, ~0ULL)), context.with(work));
    scoring += score.work;
    if (!all && request.gap < hopeless_gap &&
        score.gain.mean < (1 - hopeless_gap) * answer.gain_bound &&
        answer.gain_bound > hopeless_gap * unfed_.mean) {
      all = refinement_->score(selection_.every_choice(), {0.01}, refinement_->spare_risk(),
                               member(stream, 1), context.aside(aside_share));
    }
    if (all) {
      answer.gain_bound = std::min(answer.gain_bound, all->gain.high);
      answer.bound = std::min(answer.bound, total_ - all->loss.low);
    }
    const double gap = answer.gain_bound - score.gain.low + selection_.price(answer.plan);
    if (request.level || gap <= request.gap * scale(request, answer.gain_bound)) break;
    if (can_go_on && allowance.left(spent()) > 4 * score.work) continue;
    // It has ended for want of time if it had no other end and has used a good part of that.
    if (answer.stopped == Stop::none && std::isinf(context.work) &&
        context.limits.seconds_left() < 5 * context.limits.elapsed())
      answer.stopped = Stop::time;
    break;
  }
  answer.gain_bound = std::max(answer.gain_bound, answer.gain.mean - selection_.price(answer.plan));
  return answer;
}

Answer Chooser::search(const Request& request, const Context& context) {
  Answer answer;
  improve(request, request.gap, context, answer);
  answer.bound = chooses_seeds_ ? answer.gain_bound : unlimited;
  return answer;
}

Answer Chooser::score(const Plan& plan, const Request& request, const Context& context) {
  Answer answer{plan};
  rate(answer, {request.gap / 2, allowed_loss(request)}, request.risk, request.stream, context);
  return answer;
}

/// Scores the answer's plan, and records that. A level that is certain needs few samples.
Score Chooser::rate(Answer& answer, const Precision& precision, double risk, std::uint64_t stream,
                    const Context& context) {
  double sure = 0;
  // A value that is asked for may lie a rounding above all that there is. A share cannot.
  if (precision.loss && !selection_.at_least)
    attempt([&] { sure = certain_value(selection_, answer.plan, context.limits); });
  const bool is_settled = precision.loss && total_ - sure <= *precision.loss;
  const Score score = refinement_->score(answer.plan, precision, risk, stream,
                                         is_settled ? context.aside(aside_share / 10) : context);
  record(score, answer);
  for (double* end : {&answer.value.low, &answer.value.mean, &answer.value.high})
    *end = std::max(*end, sure);
  answer.loss = std::min(answer.loss, total_ - sure);
  return score;
}

std::optional<double> Chooser::allowed_loss(const Request& request) const {
  return request.level ? std::optional(total_ - *request.level) : std::nullopt;
}

/// What a gap is a share of.
double Chooser::scale(const Request& request, double gain) const {
  if (request.constant) gain = std::abs(*request.constant + total_ - unfed_.mean + gain);
  return std::max(std::min(gain, allowed_loss(request).value_or(unlimited)), 1e-300);
}

/// The score gets what the search has left of the gap, and is never much rougher than that.
Precision Chooser::precision(const Request& request, double aim) const {
  const double value = std::max(refinement_->value(), 1e-300);
  const double used = (refinement_->bound() - value) / scale(request, refinement_->bound());
  const double share = std::max({0.9 * (request.gap - used), 0.3 * aim, 0.03 * used}) *
                       scale(request, value) / value;
  return {std::min(share, std::clamp(0.4 * request.gap, 0.005, std::max(0.02, 0.1 * request.gap))),
          allowed_loss(request)};
}

/// Returns whether more work could close the gap further.
bool Chooser::improve(const Request& request, double aim, const Context& context, Answer& answer) {
  Refinement::Goal goal{.distance = [&](double bound) { return aim * scale(request, bound); },
                        .guarantee = request.guarantee,
                        .report = request.report};
  if (const std::optional<double> loss = allowed_loss(request); loss && has_baseline_) {
    goal.too_little = unfed_.low - *loss;
    goal.enough = unfed_.high - *loss;
  }
  refinement_->ask(request.budget, risk_of_gain_bound * request.risk);
  bool can_go_on = false;
  answer.stopped = attempt([&] { can_go_on = refinement_->refine(goal, context); });
  answer.plan = selection_.within(refinement_->plan(context), request.budget);
  answer.gain_bound = refinement_->bound();
  answer.certain_bound = refinement_->certain_bound();
  answer.bound = refinement_->value_bound();
  return can_go_on;
}

// Plans differ by far less than their estimates of the baseline do. So all share the finest.
void Chooser::record(const Score& score, Answer& answer) {
  const auto width = [](const Estimate& each) { return each.high - each.low; };
  const bool is_finest = !std::exchange(has_baseline_, true) || width(score.unfed) < width(unfed_);
  if (is_finest) unfed_ = score.unfed;
  const Estimate& loss = score.loss;
  answer.gain = score.gain;
  answer.loss =
      is_finest ? loss.mean : std::clamp(unfed_.mean - score.gain.mean, loss.low, loss.high);
  // A tiny loss must not be rounded away, or a plan would seem to reach a value that it misses.
  const double low = loss.high > 0 ? std::max(0.0, total_ * (1 - 1e-15) - loss.high) : total_;
  answer.value = {std::max(0.0, total_ - answer.loss), low, total_ - loss.low, loss.samples};
  if (chooses_seeds_) answer.value = score.gain;
  answer.bound = std::min(
      {total_, answer.bound, answer.certain_bound, total_ - score.unfed.low + answer.gain_bound});
}

}  // namespace oddsmith::sampling
