#include "read/table/splitter.hpp"

#include <algorithm>

#include "read/table/text.hpp"

namespace oddsmith::table {

std::string_view Splitter::peek() const { return text_.substr(at_, text_.find('\n', at_) - at_); }

void Splitter::skip_line() {
  at_ = std::min(text_.size(), at_ + peek().size() + 1);
  ++line_;
}

void Splitter::skip_padding() {
  while (!at_end() && (text_[at_] == ' ' || (text_[at_] == '\t' && separator_ != '\t'))) ++at_;
}

std::string_view Splitter::bare_cell() {
  const std::size_t start = at_;
  const char other = separator_ == blanks ? '\t' : separator_;
  std::size_t end = start;
  while (end < text_.size() && text_[end] != separator_ && text_[end] != other &&
         text_[end] != '\n') {
    if (text_[end++] == '"') quotes_ = std::max(quotes_, Quotes::stray);
  }
  at_ = end;
  return trimmed(text_.substr(start, end - start));
}

std::string_view Splitter::quoted_cell() {
  const std::size_t start = at_ + 1;
  std::size_t end = text_.find('"', start);
  while (end != std::string_view::npos && text_.substr(end).starts_with("\"\"")) {
    end = text_.find('"', end + 2);
  }
  if (end == std::string_view::npos) {
    quotes_ = Quotes::unclosed;
    at_ = text_.size();
    return text_.substr(start);
  }
  const std::string_view inside = text_.substr(start, end - start);
  const auto lines = static_cast<int>(std::ranges::count(inside, '\n'));
  line_ += lines;
  at_ = end + 1;
  if (!bare_cell().empty()) {  // As in `"Big" Jim`, where the quotes are part of the text.
    quotes_ = std::max(quotes_, lines > 0 ? Quotes::tangled : Quotes::stray);
    return trimmed(text_.substr(start - 1, at_ - start + 1));
  }
  if (inside.find('"') == std::string_view::npos) return inside;
  std::string& cell = unescaped_.emplace_back();
  for (std::size_t i = 0; i < inside.size(); i += inside[i] == '"' ? 2 : 1) cell += inside[i];
  return cell;
}

void Splitter::split() {
  cells_.clear();
  if (!unescaped_.empty()) unescaped_.clear();
  quotes_ = Quotes::sound;
  for (bool more = true; more;) {
    skip_padding();
    const bool ended = at_end() || text_[at_] == '\n';
    if (!ended || separator_ != blanks) {
      cells_.push_back(!ended && text_[at_] == '"' ? quoted_cell() : bare_cell());
    }
    more = !at_end() && text_[at_++] != '\n';
  }
  ++line_;
}

}  // namespace oddsmith::table
