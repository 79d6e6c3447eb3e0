#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace oddsmith::table {

/// The separator that stands for any run of spaces and tabs.
inline constexpr char blanks = ' ';

/// Cuts text into rows of cells, by RFC 4180 with the leniency that spreadsheets have.
class Splitter {
 public:
  enum class Quotes : std::uint8_t {
    sound,
    stray,     ///< A quote stands within a cell, and is taken as text.
    unclosed,  ///< The row's last cell runs to the end of the text.
    tangled,   ///< A quoted cell that spans lines has more text after its closing quote.
  };

  /// `text` has "\n" as its only line end, and outlives the splitter.
  Splitter(std::string_view text, char separator) : text_(text), separator_(separator) {}

  [[nodiscard]] bool at_end() const { return at_ >= text_.size(); }
  /// The next line, unsplit.
  [[nodiscard]] std::string_view peek() const;
  void skip_line();
  /// Splits the next row. Cells lose their quotes, and the blanks around those.
  void split();

  /// Valid until the next `split`.
  [[nodiscard]] std::span<std::string_view> cells() { return cells_; }
  [[nodiscard]] Quotes quotes() const { return quotes_; }
  [[nodiscard]] bool is_broken() const { return quotes_ > Quotes::stray; }
  /// Of the next row, from 1.
  [[nodiscard]] int line() const { return line_; }

 private:
  void skip_padding();
  [[nodiscard]] std::string_view bare_cell();
  [[nodiscard]] std::string_view quoted_cell();

  std::string_view text_;
  char separator_;
  std::size_t at_ = 0;
  int line_ = 1;
  Quotes quotes_ = Quotes::sound;
  std::vector<std::string_view> cells_;
  std::deque<std::string> unescaped_;
};

}  // namespace oddsmith::table
