oddsmith_layer(support
  SOURCES decimal.cpp error.cpp input_file.cpp limits.cpp memory.cpp module.cpp option_text.cpp
          output_file.cpp source.cpp transient.cpp unicode.cpp workers.cpp
  USES fmt::fmt TBB::tbb oddsmith_gmp ${CMAKE_DL_LIBS})
if(NOT SKBUILD)  # A wheel is built and staged in scratch folders, where it must never look.
  set(build_dir "${PROJECT_BINARY_DIR}")
  set(prefix "${CMAKE_INSTALL_PREFIX}")
endif()
set_property(SOURCE module.cpp PROPERTY COMPILE_DEFINITIONS
  ODDSMITH_BUILD_DIR="${build_dir}" ODDSMITH_PREFIX="${prefix}"
  ODDSMITH_LIBRARY_DIR="${CMAKE_INSTALL_LIBDIR}")

oddsmith_module(unicode WRAPPER SOURCES unicode/module.cpp USES ICU::i18n ICU::uc)
add_dependencies(oddsmith_support oddsmith_unicode_module)
