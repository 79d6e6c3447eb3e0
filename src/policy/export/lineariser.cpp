#include "policy/export/lineariser.hpp"

#include <algorithm>
#include <map>

namespace oddsmith::policy {
namespace {

using enum mip::Sense;

Form constant(double value) { return {{}, value}; }
Form difference(Form left, const Form& right) { return left.add(right, -1); }

}  // namespace

Form& Form::add(const Form& other, double factor) {
  if (factor == 0) return *this;
  for (const mip::Term& term : other.terms)
    terms.push_back({term.variable, factor * term.coefficient});
  offset += factor * other.offset;
  low += factor * (factor > 0 ? other.low : other.high);
  high += factor * (factor > 0 ? other.high : other.low);
  return *this;
}

void Lineariser::add_row(const Form& form, mip::Sense sense) {
  program_.rows.push_back({form.terms, sense, 0 - form.offset});
}

Form Lineariser::fresh(double low, double high) {
  return {{{program_.add({low, high, true}), 1}}, 0, low, high};
}

Form Lineariser::decision(const std::vector<Value>& values, std::string label) {
  Form result = fresh(static_cast<double>(values.front()), static_cast<double>(values.back()));
  program_.variables.back().label = std::move(label);
  if (values.back() - values.front() + 1 == std::ssize(values)) return result;
  Form picked = constant(-1);
  Form rest = result;
  for (const Value value : values) {
    const Form bit = fresh(0, 1);
    picked.add(bit);
    rest.add(bit, -static_cast<double>(value));
  }
  add_row(picked, equal);
  add_row(rest, equal);
  return result;
}

void Lineariser::require(Expr condition) {
  const Node& node = store_[condition];
  if (node.op == Op::nonpositive || node.op == Op::zero) {
    add_row(form(node.operands[0].expr), node.op == Op::zero ? equal : at_most);
  } else if (node.low == 0) {
    add_row(difference(form(condition), constant(1)), equal);
  }
}

Form Lineariser::form(Expr expr) {
  const Node& node = store_[expr];
  if (node.op == Op::variable) return decisions_.at(node.first);
  if (const auto known = known_.find(expr); known != known_.end()) return known->second;
  Form result = translate(node);
  result.low = static_cast<double>(node.low);
  result.high = static_cast<double>(node.high);
  return known_[expr] = result;
}

Form Lineariser::translate(const Node& node) {
  std::vector<Form> x;
  x.reserve(node.operands.size());
  for (const Operand& operand : node.operands) x.push_back(form(operand.expr));
  switch (node.op) {
    case Op::product:
      return product(x[0], x[1]);
    case Op::quotient:
    case Op::remainder:
      return division(node.op, x[0], x[1]);
    case Op::maximum:
      return maximum(x);
    case Op::element:
      return element(x);
    case Op::nonpositive:
      return is_nonpositive(x[0]);
    case Op::zero:
      return is_zero(x[0]);
    case Op::negation:
      return difference(constant(1), x[0]);
    case Op::conjunction:
      return all(x);
    case Op::distinct:
      return distinct(x);
    case Op::table:
      return table(x, node.cells);
    default:
      break;
  }
  Form sum = constant(static_cast<double>(node.value));
  for (std::size_t i = 0; i < x.size(); ++i)
    sum.add(x[i], static_cast<double>(node.operands[i].factor));
  return sum;
}

Form Lineariser::is_nonpositive(const Form& form) {
  if (form.high <= 0 || form.low > 0) return constant(form.high <= 0 ? 1 : 0);
  Form bit = fresh(0, 1);
  add_row(difference(form, constant(form.high)).add(bit, form.high), at_most);
  add_row(difference(form, constant(1)).add(bit, 1 - form.low), at_least);
  return bit;
}

Form Lineariser::is_zero(const Form& form) {
  Form bit = is_nonpositive(form);
  bit.add(is_nonpositive(constant(1).add(form)), -1);
  bit.low = 0;
  return bit;
}

Form Lineariser::all(const std::vector<Form>& bits) {
  Form result = fresh(0, 1);
  Form excess = difference(result, constant(1 - static_cast<double>(bits.size())));
  for (const Form& bit : bits) {
    add_row(difference(result, bit), at_most);
    excess.add(bit, -1);
  }
  add_row(excess, at_least);
  return result;
}

// bit × form, by McCormick's four rows.
Form Lineariser::gated(const Form& bit, const Form& form) {
  if (form.terms.empty()) return Form().add(bit, form.offset);
  Form result = fresh(std::min(form.low, 0.0), std::max(form.high, 0.0));
  const Form off = difference(constant(1), bit);
  add_row(Form(result).add(bit, -form.high), at_most);
  add_row(Form(result).add(bit, -form.low), at_least);
  add_row(difference(result, form).add(off, form.low), at_most);
  add_row(difference(result, form).add(off, form.high), at_least);
  return result;
}

// The narrower factor is written in binary.
Form Lineariser::product(const Form& left, const Form& right) {
  if (left.high - left.low > right.high - right.low) return product(right, left);
  Form result = Form().add(right, left.low);
  Form rest = difference(left, constant(left.low));
  for (Value power = 1; static_cast<double>(power) <= left.high - left.low; power *= 2) {
    const Form bit = fresh(0, 1);
    rest.add(bit, -static_cast<double>(power));
    result.add(gated(bit, right), static_cast<double>(power));
  }
  add_row(rest, equal);
  return result;
}

Form Lineariser::division(Op op, const Form& dividend, const Form& divisor) {
  const Form quotient = fresh(std::min(dividend.low, 0.0), std::max(dividend.high, 0.0));
  const Form remainder = fresh(0, divisor.high - 1);
  add_row(difference(product(divisor, quotient), dividend).add(remainder), equal);
  add_row(difference(remainder, divisor).add(constant(1)), at_most);
  return op == Op::quotient ? quotient : remainder;
}

Form Lineariser::maximum(const std::vector<Form>& items) {
  Form best = items[0];
  for (std::size_t i = 1; i < items.size(); ++i) {
    const Form lead = difference(best, items[i]);
    const Form result = fresh(std::max(best.low, items[i].low), std::max(best.high, items[i].high));
    add_row(difference(result, best).add(gated(is_nonpositive(lead), lead)), equal);
    // These two follow from the first, but tighten the relaxation.
    add_row(difference(result, best), at_least);
    add_row(difference(result, items[i]), at_least);
    best = result;
  }
  return best;
}

Form Lineariser::element(const std::vector<Form>& operands) {
  Form result;
  for (std::size_t i = 1; i < operands.size(); ++i) {
    result.add(
        gated(is_zero(difference(operands[0], constant(static_cast<double>(i - 1)))), operands[i]));
  }
  return result;
}

Form Lineariser::distinct(const std::vector<Form>& items) {
  std::vector<Form> pairs;
  for (std::size_t i = 0; i < items.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j)
      pairs.push_back(difference(constant(1), is_zero(difference(items[i], items[j]))));
  }
  return all(pairs);
}

// The rows differ, so at most one matches.
Form Lineariser::table(const std::vector<Form>& items, const std::vector<Value>& cells) {
  std::map<std::pair<std::size_t, Value>, Form> matches;
  Form result;
  for (std::size_t start = 0; start < cells.size(); start += items.size()) {
    std::vector<Form> bits;
    for (std::size_t i = 0; i < items.size(); ++i) {
      const auto [match, is_new] = matches.try_emplace({i, cells[start + i]});
      if (is_new)
        match->second =
            is_zero(difference(items[i], constant(static_cast<double>(cells[start + i]))));
      bits.push_back(match->second);
    }
    result.add(all(bits));
  }
  return result;
}

}  // namespace oddsmith::policy
