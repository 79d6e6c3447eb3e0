# GMP gives exact big integers. It is linked statically, as loading it would slow every start.
find_library(GMP_STATIC_LIBRARY libgmp.a)
if(NOT GMP_STATIC_LIBRARY)
  message(FATAL_ERROR "GMP was not found. On Debian, install libgmp-dev.")
endif()

oddsmith_layer(logic
  SOURCES
    terms/bindings.cpp
    terms/terms.cpp
    syntax/lexer.cpp
    syntax/operators.cpp
    syntax/parser.cpp
    syntax/printer.cpp
    builtins/arithmetic.cpp
    builtins/builtins.cpp
    builtins/libraries.cpp
    program/analysis.cpp
    program/checks.cpp
    program/clause_builder.cpp
    program/components.cpp
    program/definitions.cpp
    program/program.cpp
    program/reader.cpp
    rewrite/closure.cpp
    rewrite/reach.cpp
    rewrite/rewriter.cpp
    rewrite/rules.cpp
    ground/clause_index.cpp
    ground/control.cpp
    ground/diagnosis.cpp
    ground/goals.cpp
    ground/grounder.cpp
    ground/negative_cycle.cpp
    ground/output.cpp
    ground/prune.cpp
    ground/tables.cpp
    text/atom_names.cpp
    assembler.cpp
    facts.cpp
    ground_text.cpp
    load.cpp
  USES oddsmith_model ${GMP_STATIC_LIBRARY})
