# A layer includes only layers listed above it.
add_subdirectory(support)
add_subdirectory(model)
add_subdirectory(logic)
add_subdirectory(diagram)
