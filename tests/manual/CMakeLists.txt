# Writes each fenced block of the manual to snippets/PAGE-NUMBER.LANGUAGE, and runs those in C, C++, Fortran and Julia.
# tests/suite/manual.rs says who runs the others.

set(snippets "${CMAKE_CURRENT_BINARY_DIR}/snippets")
file(REMOVE_RECURSE "${snippets}")
file(GLOB pages CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/README.md" "${PROJECT_SOURCE_DIR}/docs/*.md")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})
foreach(page ${pages})
  get_filename_component(name "${page}" NAME_WE)
  file(READ "${page}" rest)
  set(number 0)
  while(rest MATCHES "\n```([a-z]+)\n(.*)")
    set(language "${CMAKE_MATCH_1}")
    set(rest "${CMAKE_MATCH_2}")
    string(FIND "${rest}" "\n```" length)
    string(SUBSTRING "${rest}" 0 ${length} code)
    string(REPLACE "/opt/zeroset/share/zeroset/julia" "${PROJECT_SOURCE_DIR}/bindings/julia" code "${code}")
    math(EXPR number "${number} + 1")
    set(snippet "${snippets}/${name}-${number}.${language}")
    file(WRITE "${snippet}" "${code}\n")
    if(code MATCHES "int main\\(|end program")
      list(APPEND programs_${language} "${snippet}")
    else()
      list(APPEND fragments_${language} "${snippet}")
    endif()
  endwhile()
endforeach()

# Runs each whole program by itself. The fragments share one, to save compile time: each stands in a scope of its own,
# in the place of @ in `scope`.
function(run_snippets language extension library head scope tail)
  foreach(snippet ${fragments_${language}})
    get_filename_component(name "${snippet}" NAME)
    string(REPLACE "@" "${name}" part "${scope}")
    string(APPEND head "${part}")
  endforeach()
  file(WRITE "${snippets}/fragments" "${head}${tail}")
  foreach(program "${snippets}/fragments" ${programs_${language}})
    get_filename_component(name "${program}" NAME_WE)
    set(name manual_${language}_${name})
    configure_file("${program}" ${name}.${extension} COPYONLY)
    add_executable(${name} "${CMAKE_CURRENT_BINARY_DIR}/${name}.${extension}")
    zeroset_strict(${name})
    target_compile_options(${name} PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O0>)
    target_include_directories(${name} PRIVATE "${snippets}")
    target_link_libraries(${name} PRIVATE ${library})
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES RESOURCE_LOCK manual_files)
  endforeach()
endfunction()

run_snippets(c c zeroset::zeroset
  "#undef NDEBUG\n#include <assert.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <zeroset.h>\nint main(void) {\n"
  "{\n#include \"@\"\n}\n" "}\n")
if(CMAKE_CXX_COMPILER_LOADED)
  run_snippets(cpp cpp zeroset::zeroset
    "#undef NDEBUG\n#include <cassert>\n#include <fstream>\n#include <iostream>\n#include <zeroset.hpp>\nint main() {\n"
    "{\n#include \"@\"\n}\n" "}\n")
endif()
if(TARGET zeroset::fortran AND CMAKE_Fortran_COMPILER_ID STREQUAL "GNU")
  run_snippets(fortran f90 zeroset::fortran "program manual\nuse zeroset\nimplicit none\n" "block\ninclude '@'\nend block\n"
    "end program\n")
endif()
if(ZEROSET_JULIA AND zeroset_shared)
  # The first loads the package, as a reader does.
  add_test(NAME manual_julia COMMAND "${ZEROSET_JULIA}" --startup-file=no --optimize=0 --compile=min
           -e "foreach(include, ARGS)" ${fragments_julia})
  set_tests_properties(manual_julia PROPERTIES RESOURCE_LOCK "julia;manual_files"
    ENVIRONMENT "ZEROSET_LIBRARY=${zeroset_shared};JULIA_DEPOT_PATH=${PROJECT_BINARY_DIR}/bindings/julia_depot")
endif()
