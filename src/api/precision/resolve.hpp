#pragma once

#include "api/precision/audit.hpp"

namespace oddsmith {

/// Makes sure that no rounding has decided the result of a search. Its strategy is audited. If that
/// breaks a bound after all, or the search could not tell all apart that matters, the problem is
/// centred and searched again. What stays in doubt is not `optimal`.
/// Returns the audit of the result's strategy, unless it has none or rests on samples.
/// Requires: the model is the auditor's.
std::optional<Audit> resolve(const Model& model, Auditor& auditor, const Job& job, Result& result);

/// Takes the strategies off a list that keep a bound only by rounding.
void audit_list(const Model& model, Auditor& auditor, Result& result);

void warn_if_blurred(const Model& model, const Audit& audit, const Job& job);

}  // namespace oddsmith
