oddsmith_layer(mip
  SOURCES child_process.cpp encode.cpp equations.cpp formats.cpp search.cpp solver.cpp verdict.cpp
  USES oddsmith_methods)
