add_subdirectory(bdd)
add_subdirectory(mdd)
add_subdirectory(sdd)
add_subdirectory(mdd_cp)
