add_subdirectory(bdd)
add_subdirectory(kernels)
add_subdirectory(mdd)
add_subdirectory(sdd)
