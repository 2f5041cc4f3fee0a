find_program(KERF_PVPYTHON pvpython REQUIRED)

# Runs a script in a folder of its own, with the plugin loaded and a display.
function(kerf_add_script_test group script)
  get_filename_component(name "${script}" NAME_WE)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${group}/${name}")
  file(MAKE_DIRECTORY "${folder}")
  add_test(NAME ${group}.${name}
    COMMAND "${PROJECT_SOURCE_DIR}/Testing/with-display" "${KERF_PVPYTHON}" --dr "${script}"
    WORKING_DIRECTORY "${folder}")
  set_tests_properties(${group}.${name} PROPERTIES TIMEOUT 300 ENVIRONMENT
    "PV_PLUGIN_PATH=${KERF_PLUGIN_DIR};PYTHONDONTWRITEBYTECODE=1")
endfunction()

file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  kerf_add_script_test(ParaView "${script}")
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/Examples/*.py")
list(FILTER scripts EXCLUDE REGEX "/_[^/]*$")
foreach(script IN LISTS scripts)
  kerf_add_script_test(Example "${script}")
  get_filename_component(name "${script}" NAME_WE)
  set_tests_properties(Example.${name} PROPERTIES FAIL_REGULAR_EXPRESSION "ERR\\|;ERROR")
endforeach()
