#include "read/logic/terms/terms.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

namespace oddsmith::logic {

Terms::Terms() {
  nodes_.reserve(1024);
  args_.reserve(2048);
  for (const char* text : {"[]", ".", ",", ";", ":-", "<-", "::", "?", "\\+", "not", "true",
                           "false", "-", ":", "call"}) {
    atom(text);
  }
  hidden_atom("tuple");
  hidden_atom("aggregate");
}

Term Terms::add_constant(Kind kind, std::size_t data) {
  const Term term = next();
  nodes_.push_back(
      {term, static_cast<std::uint32_t>(data), 0, 0, static_cast<std::uint32_t>(kind), 1});
  return term;
}

Term Terms::textual(Kind of_kind, std::string_view content, bool with_quotes) {
  const std::uint64_t hash =
      mix(std::hash<std::string_view>{}(content), static_cast<std::uint64_t>(of_kind));
  const Term found = index_.intern(
      hash, next(), [&](Term other) { return kind(other) == of_kind && text(other) == content; });
  if (found != next()) return found;
  texts_.push_back({std::string(content), with_quotes, false});
  return add_constant(of_kind, texts_.size() - 1);
}

Term Terms::atom(std::string_view text, bool quoted) { return textual(Kind::atom, text, quoted); }
Term Terms::string(std::string_view text) { return textual(Kind::string, text, false); }
Term Terms::big(std::string_view digits) { return textual(Kind::big, digits, false); }

Term Terms::hidden_atom(std::string text) {
  texts_.push_back({std::move(text), false, true});
  return add_constant(Kind::atom, texts_.size() - 1);
}

Term Terms::integer(std::int64_t value) {
  // Neighbouring integers get neighbouring slots, as counting is the usual way to make them.
  const auto bits = static_cast<std::uint64_t>(value);
  const Term found = index_.intern(mix(0x51ED27, bits / 8) ^ bits % 8, next(), [&](Term other) {
    return kind(other) == Kind::integer && integer_value(other) == value;
  });
  if (found != next()) return found;
  integers_.push_back(value);
  return add_constant(Kind::integer, integers_.size() - 1);
}

Term Terms::real(long double value, double last_place) {
  if (value == 0) value = 0;  // The two zeros are one term.
  const auto bits = std::bit_cast<std::uint64_t>(static_cast<double>(value));
  const Term found = index_.intern(mix(mix(0xF10A7, bits), 1), next(), [&](Term other) {
    if (kind(other) != Kind::real) return false;
    return real_value(other) == value || (std::isnan(value) && std::isnan(real_value(other)));
  });
  if (found != next()) {
    double& known = last_places_[nodes_[found].data];
    known = std::max(known, last_place);
    return found;
  }
  reals_.push_back(value);
  last_places_.push_back(last_place);
  return add_constant(Kind::real, reals_.size() - 1);
}

Term Terms::make(Term functor, std::span<const Term> arguments) {
  if (arguments.empty()) return functor;
  const auto count = static_cast<std::uint32_t>(arguments.size());
  const auto same = [&](Term other) {
    const Node& node = nodes_[other];
    if (node.name != functor || node.arity != count) return false;
    std::uint32_t i = 0;
    while (i < count && args_[node.data + i] == arguments[i]) ++i;
    return i == count;
  };
  std::uint64_t hash = mix(count, std::uint64_t{functor} << 20U);
  Term newest = functor;
  for (const Term argument : arguments) {
    hash = mix(hash, argument);
    if (!is_variable(argument)) newest = std::max(newest, argument);
  }
  Term& parent = nodes_[newest].parent;
  if (parent == no_term) {
    parent = next();
  } else if (const Term found = same(parent) ? parent : index_.intern(hash, next(), same);
             found != next()) {
    return found;
  }
  std::uint32_t deepest = 0;
  bool all_ground = true;
  const auto first = static_cast<std::uint32_t>(args_.size());
  for (const Term argument : arguments) {
    deepest = std::max(deepest, depth(argument));
    all_ground = all_ground && ground(argument);
    args_.push_back(argument);
  }
  nodes_.push_back(
      {functor, first, count, deepest + 1, static_cast<std::uint32_t>(Kind::compound), all_ground});
  return next() - 1;
}

Term Terms::list(std::span<const Term> elements, Term tail) {
  for (std::size_t i = elements.size(); i-- > 0;) tail = make(atoms::cons, {elements[i], tail});
  return tail;
}

std::vector<Term> Terms::args(Term term) const {
  if (arity(term) == 0) return {};
  const auto first = args_.begin() + nodes_[term].data;
  return {first, first + arity(term)};
}

Term Terms::items(Term list, std::vector<Term>& out) const {
  for (; is(list, atoms::cons, 2); list = arg(list, 1)) out.push_back(arg(list, 0));
  return list;
}

void Terms::operands(Term term, Term functor, std::vector<Term>& out) const {
  std::vector<Term> later;
  for (;;) {
    for (; is(term, functor, 2); term = arg(term, 0)) later.push_back(arg(term, 1));
    out.push_back(term);
    if (later.empty()) return;
    term = later.back();
    later.pop_back();
  }
}

std::uint32_t Terms::variable_count(Term term) const {
  std::uint32_t count = 0;
  each_variable(term, [&](std::uint32_t number) { count = std::max(count, number + 1); });
  return count;
}

}  // namespace oddsmith::logic
