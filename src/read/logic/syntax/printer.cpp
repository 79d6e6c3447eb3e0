#include "read/logic/syntax/printer.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <vector>

#include "read/logic/syntax/lexer.hpp"

namespace oddsmith::logic {
namespace {

class Printer {
 public:
  explicit Printer(const Terms& terms, std::span<const std::string> names = {})
      : terms_(&terms), names_(names) {}

  std::string run(Term root, std::size_t limit) {
    write(root, loosest);
    while (!later_.empty()) {
      if (out_.size() > limit) return out_ + "...";
      const Piece piece = later_.back();
      later_.pop_back();
      out_ += piece.before;
      if (piece.term != no_term) write(piece.term, piece.priority);
    }
    return std::move(out_);
  }

 private:
  static constexpr int loosest = 1200;

  /// Some text and then a term, which needs brackets if it binds less tightly than `priority`.
  struct Piece {
    std::string_view before;
    Term term = no_term;
    int priority = loosest;
  };

  void write(Term term, int priority) {
    switch (terms_->kind(term)) {
      case Kind::variable:
        out_ += number_of(term) < names_.size() ? names_[number_of(term)]
                                                : "X" + std::to_string(number_of(term) + 1);
        break;
      case Kind::integer:
        number(std::to_string(terms_->integer_value(term)), priority);
        break;
      case Kind::big:
        number(terms_->text(term), priority);
        break;
      case Kind::real:
        number(print_real(terms_->real_value(term)), priority);
        break;
      case Kind::string:
        quote(terms_->text(term), '"');
        break;
      case Kind::atom:
        name(term);
        break;
      case Kind::compound:
        compound(term, priority);
        break;
    }
  }

  // Keeps `(-1)**2` from reading as `-(1**2)`, and `a< -1` as `a<-1`.
  void number(std::string_view text, int priority) {
    if (text[0] == '-' && priority < prefix_operator("-")->priority) {
      out_.append("(").append(text).append(")");
      return;
    }
    if (text[0] == '-' && !out_.empty() && (out_.back() == '<' || out_.back() == ':')) out_ += ' ';
    out_ += text;
  }

  void name(Term term) {
    const std::string_view text = terms_->text(term);
    if (!terms_->quoted(term) && is_plain_atom(text)) {
      // Two symbols in a row could read as another one, as in `a: -(b)`.
      if (is_symbol(text[0]) && !out_.empty() && is_symbol(out_.back())) out_ += ' ';
      out_ += text;
    } else {
      quote(text, '\'');
    }
  }

  void quote(std::string_view text, char mark) {
    out_ += mark;
    for (const char c : text) {
      if (c == mark || c == '\\' || c == '\n' || c == '\t') out_ += '\\';
      out_ += c == '\n' ? 'n' : c == '\t' ? 't' : c;
    }
    out_ += mark;
  }

  void compound(Term term, int priority) {
    if (terms_->is(term, atoms::cons, 2)) return list(term);
    if (terms_->is(term, atoms::comma, 2)) return tuple(term);
    const std::uint32_t arity = terms_->arity(term);
    const std::string_view text = terms_->text(term);
    const Operator* op = arity == 2 ? infix_operator(text) : nullptr;
    if (op != nullptr) return operation(term, *op, priority);
    name(term);
    later_.push_back({")"});
    for (std::uint32_t i = arity; i-- > 0;)
      later_.push_back({i == 0 ? "(" : ",", terms_->arg(term, i)});
  }

  void operation(Term term, const Operator& op, int priority) {
    if (op.priority > priority) {
      out_ += '(';
      later_.push_back({")"});
    }
    const auto side = [&](Grouping own) { return op.priority - (op.grouping == own ? 0 : 1); };
    const bool spaced = (op.text[0] >= 'a' && op.text[0] <= 'z') || op.priority == loosest;
    later_.push_back(
        {spaced || op.text == ";" ? " " : "", terms_->arg(term, 1), side(Grouping::right)});
    later_.push_back({op.text});
    if (spaced) later_.push_back({" "});
    later_.push_back({"", terms_->arg(term, 0), side(Grouping::left)});
  }

  void list(Term term) {
    std::vector<Term> items;
    const Term tail = terms_->items(term, items);
    later_.push_back({"]"});
    if (tail != atoms::nil) later_.push_back({" | ", tail});
    for (std::size_t i = items.size(); i-- > 0;) later_.push_back({i == 0 ? "[" : ", ", items[i]});
  }

  void tuple(Term term) {
    std::vector<Term> items;
    for (; terms_->is(term, atoms::comma, 2); term = terms_->arg(term, 1)) {
      items.push_back(terms_->arg(term, 0));
    }
    items.push_back(term);
    later_.push_back({")"});
    for (std::size_t i = items.size(); i-- > 0;) {
      later_.push_back({i == 0 ? "(" : ", ", items[i], 999});
    }
  }

  const Terms* terms_;
  std::span<const std::string> names_;
  std::string out_;
  std::vector<Piece> later_;
};

}  // namespace

std::string print(const Terms& terms, Term term, std::size_t limit) {
  return Printer(terms).run(term, limit);
}

std::string print_as_written(const Terms& terms, Term term, std::span<const std::string> names) {
  return Printer(terms, names).run(term, longest_text);
}

std::string print_real(long double value) {
  if (std::isnan(value)) return "nan";
  if (std::isinf(value)) return value > 0 ? "inf" : "-inf";
  std::array<char, 64> buffer{};
  char* const first = buffer.data();
  char* const last = first + buffer.size();
  const auto narrow = static_cast<double>(value);
  if (value != 0 && !std::isnormal(narrow)) {
    return {first, std::to_chars(first, last, value, std::chars_format::scientific).ptr};
  }
  const bool fixed = narrow == 0 || (std::abs(narrow) >= 1e-4 && std::abs(narrow) < 1e16);
  const auto format = fixed ? std::chars_format::fixed : std::chars_format::scientific;
  std::string text(first, std::to_chars(first, last, narrow, format).ptr);
  if (fixed && text.find('.') == std::string::npos) text += ".0";
  return text;
}

}  // namespace oddsmith::logic
