oddsmith_layer(graphical
  SOURCES as_program.cpp bif.cpp bifxml.cpp builder.cpp question.cpp uai.cpp
  USES oddsmith_model oddsmith_table)
