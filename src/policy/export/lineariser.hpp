#pragma once

#include <unordered_map>

#include "methods/reference/mip/program.hpp"
#include "policy/model/expressions.hpp"

namespace oddsmith::policy {

/// A whole-numbered linear form in a program's variables, with bounds on its value.
struct Form {
  std::vector<mip::Term> terms = {};
  double offset = 0;
  double low = offset;
  double high = offset;

  /// Adds `factor` times `other`.
  Form& add(const Form& other, double factor = 1);
};

/// Writes expressions without random variables as rows of an integer program. Every variable that
/// it adds is fixed by the decisions, so the program has one solution for each policy.
class Lineariser {
 public:
  Lineariser(mip::Program& program, const Expressions& store) : program_(program), store_(store) {}

  void bind(VariableId decision, Form form) { decisions_[decision] = std::move(form); }

  /// A new variable that takes just these rising values.
  Form decision(const std::vector<Value>& values, std::string label);
  Form form(Expr expr);
  void require(Expr condition);
  /// Adds the row `form` `sense` 0.
  void add_row(const Form& form, mip::Sense sense);

 private:
  Form translate(const Node& node);
  Form fresh(double low, double high);
  Form is_nonpositive(const Form& form);
  Form is_zero(const Form& form);
  Form all(const std::vector<Form>& bits);
  Form gated(const Form& bit, const Form& form);
  Form product(const Form& left, const Form& right);
  Form division(Op op, const Form& dividend, const Form& divisor);
  Form maximum(const std::vector<Form>& items);
  Form element(const std::vector<Form>& operands);
  Form distinct(const std::vector<Form>& items);
  Form table(const std::vector<Form>& items, const std::vector<Value>& cells);

  mip::Program& program_;
  const Expressions& store_;
  std::unordered_map<VariableId, Form> decisions_;
  std::unordered_map<Expr, Form> known_;
};

}  // namespace oddsmith::policy
