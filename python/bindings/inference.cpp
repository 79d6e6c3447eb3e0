// Questions to a model without decisions. Their answers cross over as JSON.
#include "oddsmith/inference.hpp"

#include "bindings.hpp"
#include "report/inference.hpp"

namespace oddsmith::python {

void bind_inference(nb::module_& core) {
  using Words = std::vector<std::string>;
  nb::class_<Inquiry>(core, "Inquiry").def(nb::init<std::vector<Source>, Words, Words>());
  core.def(
      "infer",
      [](const Inquiry& inquiry, const Call& call) {
        const Posteriors found = posteriors(inquiry, call);
        if (found.guarantee != Guarantee::exact && call.on_warning)
          call.on_warning(inquiry.sources[0].name + ": warning: " + report::promise_of(found));
        return report::posteriors_json(found, "");
      },
      Unlocked());
  core.def(
      "likeliest",
      [](const Inquiry& inquiry, bool is_whole, const Call& call) {
        return report::likeliest_json((is_whole ? mpe : map)(inquiry, call));
      },
      Unlocked());
  core.def(
      "sample",
      [](const Inquiry& inquiry, std::size_t count, bool with_facts, const Call& call) {
        return report::samples_json(sample(inquiry, count, with_facts, call),
                                    {.with_facts = with_facts});
      },
      Unlocked());
  core.def(
      "explain",
      [](const Source& program, std::size_t most_proofs, const Call& call) {
        return report::explanation_json(explain(program, most_proofs, call));
      },
      Unlocked());
  core.def(
      "lfi",
      [](const Source& program, const std::vector<Source>& examples, std::size_t iterations,
         double improvement, bool normalise, const Call& call) {
        return report::learned_json(
            lfi(program, examples, {iterations, improvement, normalise}, call));
      },
      Unlocked());
}

}  // namespace oddsmith::python
