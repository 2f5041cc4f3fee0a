find_program(KERF_PVPYTHON pvpython REQUIRED)
set(environment "PV_PLUGIN_PATH=${KERF_PLUGIN_DIR}" "KERF_BUILD_DIR=${CMAKE_BINARY_DIR}"
  "PYTHONPATH=${CMAKE_BINARY_DIR}/${KERF_PYTHON_DESTINATION}" PYTHONDONTWRITEBYTECODE=1
  "KERF_WITH_STEP=$<BOOL:${KERF_WITH_STEP}>")

# kerf_add_script_test(<group> <file> <command>...)
# Runs the command in a folder of its own, with the plugin loaded and a display.
function(kerf_add_script_test group file)
  get_filename_component(name "${file}" NAME_WE)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${group}/${name}")
  file(MAKE_DIRECTORY "${folder}")
  add_test(NAME ${group}.${name} COMMAND "${PROJECT_SOURCE_DIR}/Testing/with-display" ${ARGN}
    WORKING_DIRECTORY "${folder}")
  set_tests_properties(${group}.${name} PROPERTIES TIMEOUT 300 ENVIRONMENT "${environment}"
    SKIP_RETURN_CODE 77)
  if(NOT group STREQUAL "ParaView") # A filter's error does not stop a script.
    set_tests_properties(${group}.${name} PROPERTIES FAIL_REGULAR_EXPRESSION "ERR\\|;ERROR")
  endif()
endfunction()

file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  kerf_add_script_test(ParaView "${script}" "${KERF_PVPYTHON}" --dr "${script}")
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/Examples/*.py")
list(FILTER scripts EXCLUDE REGEX "/_[^/]*$")
foreach(script IN LISTS scripts)
  kerf_add_script_test(Example "${script}" "${KERF_PVPYTHON}" --dr "${script}")
endforeach()

file(GLOB pages CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/*.md" "${PROJECT_SOURCE_DIR}/docs/*.md")
foreach(page IN LISTS pages)
  file(STRINGS "${page}" blocks REGEX "```python")
  if(blocks)
    kerf_add_script_test(Manual "${page}"
      "${KERF_PVPYTHON}" --dr "${CMAKE_CURRENT_SOURCE_DIR}/run_page.py" "${page}")
  endif()
endforeach()
