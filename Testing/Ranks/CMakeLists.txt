find_package(GTest REQUIRED)
find_package(MPI REQUIRED COMPONENTS C)

# The plugin hides these helpers, so the test compiles them again.
add_executable(TestRanks RanksTest.cpp
  "${PROJECT_SOURCE_DIR}/Bridge/Ranks.cpp" "${PROJECT_SOURCE_DIR}/Bridge/JoinPieces.cpp")
target_link_libraries(TestRanks PRIVATE
  kerf_core GTest::gmock VTK::FiltersCore VTK::FiltersSources VTK::ParallelMPI)
target_compile_options(TestRanks PRIVATE -O0)
add_test(NAME Ranks COMMAND "${MPIEXEC_EXECUTABLE}" --allow-run-as-root --oversubscribe -np 3
  $<TARGET_FILE:TestRanks> --gtest_brief=1)
set_tests_properties(Ranks PROPERTIES TIMEOUT 120)
