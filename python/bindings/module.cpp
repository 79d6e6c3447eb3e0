// What every call shares: its options, its errors and the forms of its result.
#include "api/config.hpp"
#include "api/tasks.hpp"
#include "bindings.hpp"
#include "report/json.hpp"
#include "solve/methods/methods.hpp"
#include "support/option_text.hpp"
#include "support/output_file.hpp"
#include "support/source.hpp"

namespace oddsmith::python {
namespace {

/// A message may quote a part of a character.
nb::object decoded(const std::string& text) {
  return nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

nb::list message_parts(const Error& error) {
  nb::list parts;
  std::size_t done = 0;
  for (const Flag& flag : error.flags()) {
    nb::list values;
    for (const std::string& value : flag.values) values.append(decoded(value));
    parts.append(decoded(error.message().substr(done, flag.begin - done)));
    parts.append(nb::make_tuple(flag.name, values));
    done = flag.end;
  }
  parts.append(decoded(error.message().substr(done)));
  return parts;
}

void translate_error(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const char* type = error.cause() == Error::Cause::input   ? "InputError"
                       : error.cause() == Error::Cause::usage ? "UsageError"
                                                              : "LimitError";
    const auto& [file, line, column, is_edge] = error.where();
    const nb::object raised = nb::module_::import_("oddsmith.errors").attr(type);
    const nb::object made =
        raised(decoded(error.message()), error.kind(), decoded(file), line, column);
    made.attr("_is_of_edge") = is_edge;
    made.attr("_parts") = message_parts(error);
    PyErr_SetObject(raised.ptr(), made.ptr());
  }
}

/// The time that it takes comes off the call's limit.
Source read_within(const std::string& path, Call& call) {
  const Job job(call);
  Source source = within_memory([&] { return read_model(path, job.limits()); });
  if (call.time_limit) call.time_limit = std::max(0.0, *call.time_limit - job.limits().elapsed());
  return source;
}

void bind_calls(nb::module_& core) {
  nb::class_<Progress>(core, "Progress")
      .def_ro("seconds", &Progress::seconds)
      .def_ro("objective", &Progress::objective)
      .def_ro("bound", &Progress::bound)
      .def_ro("gap", &Progress::gap)
      .def_ro("gain_gap", &Progress::gain_gap);
  nb::class_<Flag>(core, "Flag").def_ro("name", &Flag::name).def_ro("values", &Flag::values);
  nb::class_<Call>(core, "Call")
      .def(nb::init<>())
      .def_rw("budget", &Call::budget)
      .def_rw("time_limit", &Call::time_limit)
      .def_rw("gap", &Call::gap)
      .def_rw("memory_limit", &Call::memory_limit)
      .def_rw("threads", &Call::threads)
      .def_rw("seed", &Call::seed)
      .def_rw("method", &Call::method)
      .def_rw("settings", &Call::settings)
      .def_rw("all", &Call::all)
      .def_rw("on_progress", &Call::on_progress)
      .def_rw("on_warning", &Call::on_warning)
      .def_rw("library_folders", &Call::library_folders)
      .def_rw("functions", &Call::functions)
      .def_rw("spell_flag", &Call::spell_flag)
      .def("stop", [](Call& call) { call.stopped = true; });
  nb::class_<Function>(core, "Function").def(nb::init<std::size_t, decltype(Function::call)>());
  nb::class_<Source>(core, "Source")
      .def(nb::init<std::string, std::string>())
      .def_ro("name", &Source::name)
      .def_ro("text", &Source::text);
  nb::class_<Report>(core, "Report")
      .def(
          "json", [](const Report& report) { return report.json(); }, Unlocked())
      .def("text", [](const Report& report) { return decoded(report.text()); })
      .def(
          "html", [](const Report& report) { return report.html(); }, Unlocked());

  core.def("read_source", &read_within, Unlocked());
  core.def("require_writable", &require_writable, Unlocked());
  core.def("parse_bytes", &parse_bytes);
  core.def("read_config", [](const Source& source) {
    const Config config = read_config(source);
    return std::pair(config.method, config.settings);
  });
  core.def("check", [](const Call& call) {
    static_cast<void>(Job(call));
    static_cast<void>(find_method(call.method));
  });
  core.def("options", [] { return report::tunables_json(tunables()); });
  core.def("methods", [] {
    Atoms names;
    for (const Method& method : methods()) names.emplace_back(method.name);
    return names;
  });
}

}  // namespace

}  // namespace oddsmith::python

NB_MODULE(_core, core) {  // NOLINT(performance-unnecessary-value-param)
  using namespace oddsmith::python;
  nb::set_leak_warnings(false);  // A notebook or a worker may hold results until the very end.
  nb::register_exception_translator(&translate_error);
  core.attr("version") = ODDSMITH_VERSION;
  bind_calls(core);
  bind_programs(core);
  bind_inference(core);
  bind_networks(core);
  bind_diagrams(core);
}
