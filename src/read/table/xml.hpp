#pragma once

#include <exception>
#include <memory>
#include <string>
#include <string_view>

#include "support/limits.hpp"

struct XML_ParserStruct;

namespace oddsmith::table {

/// The attributes of one element.
class XmlAttributes {
 public:
  explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}
  /// Empty if there is none of this name.
  [[nodiscard]] std::string_view operator[](std::string_view name) const;
  /// Likewise, for one with any prefix, such as `r:id`.
  [[nodiscard]] std::string_view prefixed(std::string_view name) const;
  /// Likewise, for a name in lower case that the file may write in capitals.
  [[nodiscard]] std::string_view in_any_case(std::string_view name) const;

 private:
  const char** pairs_;
};

/// The base of a reader of XML. Tags come without their prefix, and the handlers may throw.
class XmlReader {
 public:
  XmlReader(const XmlReader&) = delete;
  XmlReader& operator=(const XmlReader&) = delete;
  virtual ~XmlReader() = default;

  /// Reads the next piece of the document. Throws: Error if it is not well-formed.
  void parse(std::string_view piece, bool is_last = true);

 protected:
  /// Errors are of this `kind`. Text that `is_decoded` is UTF-8, whatever its declaration says.
  XmlReader(std::string file, const char* kind, bool is_decoded, const Limits& limits);

  [[nodiscard]] int line() const;
  virtual void start(std::string_view tag, XmlAttributes attributes) = 0;
  virtual void end(std::string_view /*tag*/) {}
  virtual void characters(std::string_view /*text*/) {}

 private:
  template <class Work>
  static void relay(void* data, Work work);

  std::string file_;
  const char* kind_;
  const Limits& limits_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_ParserStruct*)> parser_;
  std::exception_ptr failure_;
};

/// Without the blanks and line ends at either end.
[[nodiscard]] std::string_view stripped(std::string_view text);

}  // namespace oddsmith::table
