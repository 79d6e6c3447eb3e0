#include "read/logic/terms/bindings.hpp"

namespace oddsmith::logic {

template <class Replace>
Term Bindings::rebuild(Term name, Term term, bool follows, Replace replace) {
  if (terms_->arity(term) == 0) return is_variable(term) ? replace(term) : name;
  if (terms_->ground(term) && name == terms_->name(term)) return term;
  open_.clear();
  built_.clear();
  Open top{term, 0};
  for (;;) {
    const std::uint32_t arity = terms_->arity(top.term);
    if (top.next < arity) {
      Term child = terms_->arg(top.term, top.next++);
      if (follows) child = follow(child);
      if (is_variable(child)) {
        built_.push_back(replace(child));
      } else if (terms_->ground(child)) {
        built_.push_back(child);
      } else {
        meter_->tick();
        open_.push_back(std::exchange(top, {child, 0}));
      }
      continue;
    }
    const Term made =
        terms_->make(open_.empty() ? name : terms_->name(top.term), std::span(built_).last(arity));
    if (open_.empty()) return made;
    built_.resize(built_.size() - arity);
    built_.push_back(made);
    top = open_.back();
    open_.pop_back();
  }
}

Term Bindings::resolve(Term term) {
  term = follow(term);
  return rebuild(terms_->name(term), term, true, [](Term unbound) { return unbound; });
}

Term Bindings::normal(Term name, Term term) {
  if (is_variable(term)) {
    term = follow(term);
    name = terms_->name(term);
  }
  for (const std::uint32_t number : touched_) renamed_[number] = no_term;
  touched_.clear();
  if (renamed_.size() < values_.size()) renamed_.resize(values_.size(), no_term);
  return rebuild(name, term, true, [&](Term unbound) {
    Term& renamed = renamed_[number_of(unbound)];
    if (renamed == no_term) {
      renamed = variable(static_cast<std::uint32_t>(touched_.size()));
      touched_.push_back(number_of(unbound));
    }
    return renamed;
  });
}

Term Bindings::shift(Term foreign, std::uint32_t offset) {
  return rebuild(terms_->name(foreign), foreign, false, [&](Term unbound) {
    const std::uint32_t number = number_of(unbound) + offset;
    if (number >= values_.size()) values_.resize(number + 1, no_term);
    return variable(number);
  });
}

void Bindings::bind(Term unbound, Term value) {
  if (!is_variable(value) && !terms_->ground(value)) {
    built_.assign(1, value);
    while (!built_.empty()) {
      meter_->tick();
      const Term part = follow(built_.back());
      built_.pop_back();
      if (part == unbound) {
        throw Fault("OccursCheck",
                    "this unification would make a term contain itself; use a new variable for "
                    "the larger term");
      }
      if (terms_->ground(part)) continue;
      for (std::uint32_t i = 0; i < terms_->arity(part); ++i)
        built_.push_back(terms_->arg(part, i));
    }
  }
  values_[number_of(unbound)] = value;
}

bool Bindings::unify(Term left, Term right) {
  pairs_.clear();
  for (;;) {
    left = follow(left);
    right = follow(right);
    if (left != right) {
      // The larger id is a variable if either is, and the younger one if both are.
      if (left < right) std::swap(left, right);
      if (is_variable(left)) {
        bind(left, right);
      } else {
        if (terms_->ground(left) && terms_->ground(right)) return false;
        if (!terms_->is(left, terms_->name(right), terms_->arity(right))) return false;
        meter_->tick();
        for (std::uint32_t i = terms_->arity(left); i-- > 0;) {
          pairs_.emplace_back(terms_->arg(left, i), terms_->arg(right, i));
        }
      }
    }
    if (pairs_.empty()) return true;
    left = pairs_.back().first;
    right = pairs_.back().second;
    pairs_.pop_back();
  }
}

bool Bindings::unify_arguments(Term local, Term foreign) {
  const std::uint32_t offset = size();
  const std::uint32_t arity = terms_->arity(local);
  for (std::uint32_t i = 0; i < arity; ++i) {
    Term theirs = terms_->arg(foreign, i);
    if (!terms_->ground(theirs)) theirs = shift(theirs, offset);
    if (!unify(terms_->arg(local, i), theirs)) return false;
  }
  return true;
}

}  // namespace oddsmith::logic
