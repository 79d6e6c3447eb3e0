#include "read/table/xml.hpp"

#include <expat.h>
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "read/table/text.hpp"
#include "support/error.hpp"

namespace oddsmith::table {
namespace {

std::string_view local_name(std::string_view tag) { return tag.substr(tag.rfind(':') + 1); }

std::string_view value_of(const char** pairs, std::string_view name, auto spelling) {
  for (; *pairs != nullptr; pairs += 2) {
    if (spelling(pairs[0]) == name) return pairs[1];
  }
  return {};
}

}  // namespace

std::string_view stripped(std::string_view text) {
  text = text.substr(0, text.find_last_not_of(" \t\n") + 1);
  return text.substr(std::min(text.find_first_not_of(" \t\n"), text.size()));
}

std::string_view XmlAttributes::operator[](std::string_view name) const {
  return value_of(pairs_, name, std::identity());
}

std::string_view XmlAttributes::prefixed(std::string_view name) const {
  return value_of(pairs_, name, local_name);
}

std::string_view XmlAttributes::in_any_case(std::string_view name) const {
  return value_of(pairs_, name, folded);
}

/// An exception must not pass through Expat, which is C.
template <class Work>
void XmlReader::relay(void* data, Work work) {
  auto& self = *static_cast<XmlReader*>(data);
  try {
    if (!self.failure_) work(self);
  } catch (...) {
    self.failure_ = std::current_exception();
    XML_StopParser(self.parser_.get(), XML_FALSE);
  }
}

XmlReader::XmlReader(std::string file, const char* kind, bool is_decoded, const Limits& limits)
    : file_(std::move(file)),
      kind_(kind),
      limits_(limits),
      parser_(XML_ParserCreate(is_decoded ? "UTF-8" : nullptr), &XML_ParserFree) {
  if (!parser_) throw std::bad_alloc();
  XML_SetUserData(parser_.get(), this);
  XML_SetStartElementHandler(parser_.get(), [](void* data, const char* tag, const char** pairs) {
    relay(data, [&](XmlReader& self) { self.start(local_name(tag), XmlAttributes(pairs)); });
  });
  XML_SetEndElementHandler(parser_.get(), [](void* data, const char* tag) {
    relay(data, [&](XmlReader& self) { self.end(local_name(tag)); });
  });
  XML_SetCharacterDataHandler(parser_.get(), [](void* data, const char* text, int length) {
    relay(data, [&](XmlReader& self) { self.characters(std::string_view(text, length)); });
  });
}

int XmlReader::line() const { return static_cast<int>(XML_GetCurrentLineNumber(parser_.get())); }

void XmlReader::parse(std::string_view piece, bool is_last) {
  constexpr std::size_t block = 1U << 20U;
  do {
    limits_.check();
    const std::string_view part = piece.substr(0, block);
    piece.remove_prefix(part.size());
    if (XML_Parse(parser_.get(), part.data(), static_cast<int>(part.size()),
                  is_last && piece.empty()) == XML_STATUS_OK)
      continue;
    if (failure_) std::rethrow_exception(failure_);
    throw input_error(kind_,
                      fmt::format("this is not well-formed XML ({}); check that the file is whole, "
                                  "and write < as &lt; and & as &amp; in names",
                                  XML_ErrorString(XML_GetErrorCode(parser_.get()))),
                      {file_, line(), 1});
  } while (!piece.empty());
}

}  // namespace oddsmith::table
