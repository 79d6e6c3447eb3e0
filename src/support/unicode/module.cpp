#include "support/unicode/module.hpp"

#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>
#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>

#include <algorithm>
#include <array>
#include <new>
#include <span>
#include <stdexcept>
#include <string>

namespace oddsmith::unicode {
namespace {

constexpr std::size_t piece_size = std::size_t{1} << 16U;

void require_success(UErrorCode status) {
  if (status == U_MEMORY_ALLOCATION_ERROR) throw std::bad_alloc();
  if (U_FAILURE(status)) throw std::runtime_error(std::string("ICU: ") + u_errorName(status));
}

/// Two pieces, from the first that is not plain ASCII. Judging all would be slow, and could not
/// stop.
std::string_view telling_part(std::string_view bytes) {
  const std::size_t plain =
      std::ranges::find_if(bytes, [](unsigned char byte) { return byte == 0 || byte >= 0x80; }) -
      bytes.begin();
  return bytes.substr(plain - plain % piece_size, 2 * piece_size);
}

/// ICU knows Unicode's encodings by their structure. It would know Windows-1252 only by the letter
/// frequencies of prose, which a table lacks, so that is the encoding of what it does not know.
const char* encoding_of(std::string_view bytes) {
  constexpr int32_t least_confidence = 25;  // Plain bytes get 15, and with one stray zero 20.
  const auto size = static_cast<int32_t>(bytes.size());
  UErrorCode status = U_ZERO_ERROR;
  if (const char* marked = ucnv_detectUnicodeSignature(bytes.data(), size, nullptr, &status))
    return marked;
  const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
  const std::string_view sample = telling_part(bytes);
  ucsdet_setText(detector.getAlias(), sample.data(), static_cast<int32_t>(sample.size()), &status);
  require_success(status);
  int32_t count = 0;
  const UCharsetMatch** matches = ucsdet_detectAll(detector.getAlias(), &count, &status);
  for (const UCharsetMatch* match : std::span(matches, count)) {  // The likeliest comes first.
    const std::string_view name = ucsdet_getName(match, &status);
    const bool supported = name == "UTF-8" || name.starts_with("UTF-16");
    if (supported && ucsdet_getConfidence(match, &status) >= least_confidence) return name.data();
  }
  return "windows-1252";
}

}  // namespace
}  // namespace oddsmith::unicode

const char* oddsmith_decode(std::string_view bytes, const oddsmith::unicode::Sink& sink) {
  using namespace oddsmith::unicode;
  const char* encoding = encoding_of(bytes);
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUConverterPointer from(ucnv_open(encoding, &status));
  const icu::LocalUConverterPointer to(ucnv_open("UTF-8", &status));
  ucnv_setToUCallBack(from.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  require_success(status);
  std::array<UChar, 1024> pivot{};
  UChar* pivot_read = pivot.data();
  UChar* pivot_written = pivot.data();
  std::string piece(piece_size, '\0');
  const char* source = bytes.data();
  do {
    char* target = piece.data();
    status = U_ZERO_ERROR;
    ucnv_convertEx(to.getAlias(), from.getAlias(), &target, target + piece.size(), &source,
                   bytes.data() + bytes.size(), pivot.data(), &pivot_read, &pivot_written,
                   pivot.data() + pivot.size(), 0, 1, &status);
    sink({piece.data(), target});
  } while (status == U_BUFFER_OVERFLOW_ERROR);
  return U_FAILURE(status) ? encoding : nullptr;
}

void oddsmith_compose(std::string_view text, const oddsmith::unicode::Sink& sink) {
  using namespace oddsmith::unicode;
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* composer = icu::Normalizer2::getNFCInstance(status);
  require_success(status);
  std::string piece;
  while (!text.empty()) {
    // These combine with nothing before them.
    const std::string_view part = text.substr(0, text.find_first_of("\r\n\t ,;", piece_size));
    text.remove_prefix(part.size());
    piece.clear();
    icu::StringByteSink<std::string> into(&piece);
    composer->normalizeUTF8(0, {part.data(), static_cast<int32_t>(part.size())}, into, nullptr,
                            status);
    require_success(status);
    sink(piece);
  }
}
