#include "read/table/writer.hpp"

#include "read/table/text.hpp"

namespace oddsmith::table {

bool could_be_formula(std::string_view cell) {
  const std::size_t start = cell.find_first_not_of("' \t\r\n");
  if (start == std::string_view::npos) return false;
  return std::string_view("=+-@").find(cell[start]) != std::string_view::npos &&
         !parse_number(cell.substr(start), Decimal::point);
}

void append_cell(std::string& out, std::string_view cell) {
  // Every separator that the reader knows is quoted, and so is what it would take for a comment.
  const bool quoted = cell.find_first_of(",;|\t\"\r\n#%`") != std::string_view::npos ||
                      trimmed(cell).size() != cell.size();
  if (quoted) out += '"';
  if (could_be_formula(cell)) out += '\'';
  for (const char each : cell) out.append(each == '"' ? 2 : 1, each);
  if (quoted) out += '"';
}

}  // namespace oddsmith::table
