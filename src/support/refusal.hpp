#pragma once

#include <string>
#include <utility>
#include <variant>

#include "oddsmith/error.hpp"

namespace oddsmith {

/// Why a compiler or a method cannot take a problem. It is handed back as a value, and whoever
/// chose may try another. If none is left, it is the error that reaches the user.
class Refusal : public Error {
 public:
  explicit Refusal(const std::string& reason, Location where = {}, const std::string& remedy = "")
      : Refusal(Cause::input, reason, std::move(where), remedy) {}

  /// For a diagram that outgrew its size limit.
  [[nodiscard]] static Refusal too_large(const std::string& reason, Location where = {},
                                         const std::string& remedy = "") {
    return {Cause::limit, reason, std::move(where), remedy};
  }

  /// For options that do not go together.
  [[nodiscard]] static Refusal of_options(const std::string& reason) {
    return {Cause::usage, reason, {}, ""};
  }

  [[nodiscard]] const std::string& reason() const { return reason_; }
  [[nodiscard]] bool is_too_large() const { return cause() == Cause::limit; }

  /// As the reason for a larger refusal, whose words go before its own.
  [[nodiscard]] Refusal after(const std::string& words) const {
    return {cause(), words + reason_, where(), remedy_};
  }

  /// With this place and remedy, unless it has its own.
  [[nodiscard]] Refusal completed(const Location& place, const std::string& remedy) const {
    return {cause(), reason_, where().file.empty() && cause() != Cause::usage ? place : where(),
            remedy_.empty() ? remedy : remedy_};
  }

 private:
  Refusal(Cause cause, const std::string& reason, Location where, const std::string& remedy)
      : Error(cause,
              cause == Cause::limit   ? "DiagramLimit"
              : cause == Cause::usage ? "UsageError"
                                      : "Unsupported",
              remedy.empty() ? reason : reason + "; " + remedy, std::move(where)),
        reason_(reason),
        remedy_(remedy) {}

  std::string reason_;
  std::string remedy_;
};

/// A value, or the refusal to make it.
template <class Value>
class [[nodiscard]] Refusable {
 public:
  Refusable(Value value) : content_(std::move(value)) {}
  Refusable(Refusal refusal) : content_(std::move(refusal)) {}

  explicit operator bool() const { return content_.index() == 0; }
  [[nodiscard]] const Refusal& refusal() const { return std::get<Refusal>(content_); }

  /// These throw the refusal, as the user's error, if there is no value.
  [[nodiscard]] const Value& operator*() const& { return *operator->(); }
  [[nodiscard]] Value operator*() && {
    if (!*this) throw Refusal(refusal());
    return std::get<Value>(std::move(content_));
  }
  const Value* operator->() const {
    if (!*this) throw Refusal(refusal());
    return &std::get<Value>(content_);
  }

 private:
  std::variant<Value, Refusal> content_;
};

/// For a builder that learns deep in its work that it must give up, and unwinds with its refusal.
template <class Build>
auto refusable(Build build) -> Refusable<decltype(build())> {
  try {
    return build();
  } catch (const Refusal& refusal) {
    return refusal;
  }
}

}  // namespace oddsmith
