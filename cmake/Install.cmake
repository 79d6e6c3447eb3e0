# What `cmake --install` puts in place, for `find_package(oddsmith)`. The C++ libraries are static,
# so every layer under them is installed too.
include(CMakePackageConfigHelpers)

set(installed oddsmith_api oddsmith_mdd oddsmith_gecode oddsmith_mdd_gecode oddsmith_c)
set(ODDSMITH_GECODE_PARTS support kernel)
set(pending ${installed})
while(pending)
  list(POP_FRONT pending target)
  get_target_property(used ${target} INTERFACE_LINK_LIBRARIES)
  string(REGEX MATCHALL "oddsmith_[a-z_]+" layers "${used}")
  foreach(layer ${layers})
    if(TARGET ${layer} AND NOT layer IN_LIST installed)
      list(APPEND installed ${layer})
      list(APPEND pending ${layer})
    endif()
  endforeach()
  string(REGEX MATCHALL "Gecode::[a-z]+" parts "${used}")
  string(REPLACE "Gecode::" "" parts "${parts}")
  list(APPEND ODDSMITH_GECODE_PARTS ${parts})
endwhile()
list(REMOVE_DUPLICATES ODDSMITH_GECODE_PARTS)
add_dependencies(programs ${installed})

foreach(target ${installed})
  string(REPLACE "oddsmith_" "" name ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
endforeach()
set_target_properties(oddsmith_api PROPERTIES EXPORT_NAME oddsmith)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/oddsmith")
install(TARGETS ${installed} EXPORT oddsmith-targets
  ARCHIVE DESTINATION "${CMAKE_INSTALL_LIBDIR}/oddsmith"
  INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY include/oddsmith TYPE INCLUDE)
install(EXPORT oddsmith-targets NAMESPACE oddsmith:: DESTINATION "${package_dir}")
configure_package_config_file(cmake/oddsmith-config.cmake.in oddsmith-config.cmake
  INSTALL_DESTINATION "${package_dir}" PATH_VARS CMAKE_INSTALL_LIBDIR)
write_basic_package_version_file(oddsmith-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/oddsmith-config.cmake"
  "${PROJECT_BINARY_DIR}/oddsmith-config-version.cmake" DESTINATION "${package_dir}")
