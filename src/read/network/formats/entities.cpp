#include "read/network/formats/notations.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>

#include "support/unicode.hpp"

namespace oddsmith::network {
namespace {

constexpr std::array<std::pair<std::string_view, char>, 5> markup_entities{
    {{"amp", '&'}, {"quot", '"'}, {"lt", '<'}, {"gt", '>'}, {"apos", '\''}}};

constexpr std::uint32_t first_latin_entity = 0xA0;
constexpr std::array<std::string_view, 96> latin_entities{
    "nbsp",   "iexcl",  "cent",   "pound",  "curren", "yen",    "brvbar", "sect",   "uml",
    "copy",   "ordf",   "laquo",  "not",    "shy",    "reg",    "macr",   "deg",    "plusmn",
    "sup2",   "sup3",   "acute",  "micro",  "para",   "middot", "cedil",  "sup1",   "ordm",
    "raquo",  "frac14", "frac12", "frac34", "iquest", "Agrave", "Aacute", "Acirc",  "Atilde",
    "Auml",   "Aring",  "AElig",  "Ccedil", "Egrave", "Eacute", "Ecirc",  "Euml",   "Igrave",
    "Iacute", "Icirc",  "Iuml",   "ETH",    "Ntilde", "Ograve", "Oacute", "Ocirc",  "Otilde",
    "Ouml",   "times",  "Oslash", "Ugrave", "Uacute", "Ucirc",  "Uuml",   "Yacute", "THORN",
    "szlig",  "agrave", "aacute", "acirc",  "atilde", "auml",   "aring",  "aelig",  "ccedil",
    "egrave", "eacute", "ecirc",  "euml",   "igrave", "iacute", "icirc",  "iuml",   "eth",
    "ntilde", "ograve", "oacute", "ocirc",  "otilde", "ouml",   "divide", "oslash", "ugrave",
    "uacute", "ucirc",  "uuml",   "yacute", "thorn",  "yuml"};

/// The character that an entity such as `amp` or `#233` stands for, or 0.
std::uint32_t entity_code(std::string_view name) {
  for (const auto& [known, character] : markup_entities) {
    if (name == known) return static_cast<unsigned char>(character);
  }
  if (!name.starts_with('#')) {
    const auto* found = std::ranges::find(latin_entities, name);
    return found == latin_entities.end() ? 0
                                         : first_latin_entity + (found - latin_entities.begin());
  }
  const bool hex = name.starts_with("#x") || name.starts_with("#X");
  name.remove_prefix(hex ? 2 : 1);
  std::uint32_t code = 0;
  const bool whole =
      std::from_chars(name.begin(), name.end(), code, hex ? 16 : 10).ptr == name.end();
  return whole && code <= 0x10FFFF && (code < 0xD800 || code >= 0xE000) ? code : 0;
}

}  // namespace

std::string without_entities(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::size_t end = text[0] == '&' ? text.substr(0, 12).find(';') : std::string_view::npos;
    const std::uint32_t code =
        end == std::string_view::npos ? 0 : entity_code(text.substr(1, end - 1));
    if (code == 0) {
      plain += text[0];
    } else {
      append_utf8(plain, code);
    }
    text.remove_prefix(code == 0 ? 1 : end + 1);
  }
  return composed(plain);
}

}  // namespace oddsmith::network
