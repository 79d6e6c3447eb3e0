#include "methods/thresholds/readings.hpp"

#include <algorithm>
#include <cmath>

namespace oddsmith::thresholds {
namespace {

constexpr double rounding = 1e-12;

void add_decisions(const Form& form, const Partial& partial, std::uint8_t fill, Reading& out) {
  double direct = form.constant;
  for (const auto [decision, weight] : form.decisions) {
    const bool is_open = partial[decision] == open;
    if ((is_open ? fill : partial[decision]) == 1) direct += weight;
    if (is_open) out.changes[decision] += fill == 1 ? -weight : weight;
  }
  out.value += direct;
  out.noise += rounding * std::abs(direct);
}

}  // namespace

Reader::Reader(const Compiled& compiled, const SearchContext& context)
    : compiled_(compiled),
      limits_(context.limits),
      kernels_(kernels(context.settings.vector)),
      stretches_(compiled.circuit.stretches()) {
  grow_within(limits_, values_, compiled.circuit.size());
  grow_within(limits_, gradient_, compiled.circuit.size());
  values_[Circuit::one].fill(1);
  for (std::uint32_t index = 0; index < compiled.coins.size(); ++index) {
    const Coin& coin = compiled.coins[index];
    values_[Circuit::on(index)].fill(static_cast<double>(coin.odds[0].on));
    values_[Circuit::off(index)].fill(static_cast<double>(coin.odds[0].off));
    if (coin.decisions.empty()) continue;
    Choice& choice = choices_.emplace_back(Choice{index, coin.decisions, {}, {}, {}});
    for (const Odds& odds : coin.odds) {
      choice.on.push_back(static_cast<double>(odds.on));
      choice.off.push_back(static_cast<double>(odds.off));
    }
  }
}

void Reader::request(const Form& form, const Partial& partial, std::uint8_t fill, Reading& out) {
  out = {0, 0, std::vector<double>(partial.size())};
  if (form.events.empty()) return add_decisions(form, partial, fill, out);
  requests_.push_back({&form, &partial, fill, &out});
  if (requests_.size() == lane_count) flush();
}

void Reader::flush() {
  if (requests_.empty()) return;
  std::fill_n(values_.begin() + compiled_.circuit.weight(0), compiled_.event_count, Lanes{});
  for (std::size_t lane = 0; lane < requests_.size(); ++lane) load(requests_[lane], lane);
  sweep();
  for (std::size_t lane = 0; lane < requests_.size(); ++lane) read(requests_[lane], lane);
  requests_.clear();
}

void Reader::load(const Request& request, std::size_t lane) {
  for (const auto [event, weight] : request.form->events)
    values_[compiled_.circuit.weight(event)][lane] = weight;
  for (Choice& choice : choices_) {
    std::size_t option = 0;
    for (std::size_t bit = 0; bit < choice.decisions.size(); ++bit) {
      const std::uint8_t value = (*request.partial)[choice.decisions[bit]];
      option |= std::size_t{value == open ? request.fill : value} << bit;
    }
    choice.options[lane] = option;
    values_[Circuit::on(choice.coin)][lane] = choice.on[option];
    values_[Circuit::off(choice.coin)][lane] = choice.off[option];
  }
}

void Reader::sweep() {
  limits_.spend(sweep_work(compiled_));
  for (const GateRange& gates : stretches_) {
    limits_.check();
    kernels_.values(compiled_.circuit, gates, values_.data());
  }
  std::ranges::fill(gradient_, Lanes{});
  gradient_[compiled_.root].fill(1);
  for (auto gates = stretches_.rbegin(); gates != stretches_.rend(); ++gates) {
    limits_.check();
    kernels_.gradient(compiled_.circuit, *gates, values_.data(), gradient_.data());
  }
}

void Reader::read(const Request& request, std::size_t lane) {
  Reading& out = *request.out;
  out.value = values_[compiled_.root][lane];
  out.noise = rounding * std::abs(out.value);
  for (const Choice& choice : choices_) {
    const double if_on = gradient_[Circuit::on(choice.coin)][lane];
    const double if_off = gradient_[Circuit::off(choice.coin)][lane];
    const std::size_t option = choice.options[lane];
    for (std::size_t bit = 0; bit < choice.decisions.size(); ++bit) {
      if ((*request.partial)[choice.decisions[bit]] != open) continue;
      const std::size_t flipped = option ^ std::size_t{1} << bit;
      const double change = if_on * (choice.on[flipped] - choice.on[option]) +
                            if_off * (choice.off[flipped] - choice.off[option]);
      double& known = out.changes[choice.decisions[bit]];
      if (std::abs(change) > std::abs(known)) known = change;
    }
  }
  add_decisions(*request.form, *request.partial, request.fill, out);
}

}  // namespace oddsmith::thresholds
