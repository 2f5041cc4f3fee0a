find_package(GTest REQUIRED)

# The folder <Name> holds the tests of the library kerf_<name>, and makes the program Test<Name>.
file(GLOB folders CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" [A-Z]*)
list(FILTER folders EXCLUDE REGEX "\\.")
foreach(folder IN LISTS folders)
  string(TOLOWER "${folder}" name)
  file(GLOB sources CONFIGURE_DEPENDS "${folder}/*.cpp")
  add_executable(Test${folder} ${sources})
  target_link_libraries(Test${folder} PRIVATE kerf_${name} GTest::gmock GTest::gtest_main)
  target_compile_options(Test${folder} PRIVATE -O1) # Tests compile for longer than they run.
  set_target_properties(Test${folder} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
  include("${CMAKE_CURRENT_SOURCE_DIR}/${folder}/Dependencies.cmake" OPTIONAL)
  add_test(NAME Unit.${folder} COMMAND Test${folder} --gtest_brief=1)
endforeach()
