# The grids' file formats are tested here too: a program of their own would take longer to compile.
target_link_libraries(TestBlockGrid PRIVATE kerf_gridfiles kerf_plot3d)
