oddsmith_layer(support
  SOURCES error.cpp limits.cpp module.cpp output_file.cpp source.cpp workers.cpp
  USES fmt::fmt TBB::tbb ${CMAKE_DL_LIBS})
set_property(SOURCE module.cpp PROPERTY COMPILE_DEFINITIONS
  ODDSMITH_BUILD_DIR="${PROJECT_BINARY_DIR}" ODDSMITH_PREFIX="${CMAKE_INSTALL_PREFIX}"
  ODDSMITH_LIBRARY_DIR="${CMAKE_INSTALL_LIBDIR}")
