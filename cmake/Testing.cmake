# zeroset_test(NAME SOURCE [OUTPUT regex] [NO_VALGRIND] [LIBRARIES ...]) builds a program with every warning as an error,
# and runs it: by itself, and under valgrind if there is one. A test prints nothing, and so shows that the library does
# not; an example prints OUTPUT.

find_program(ZEROSET_VALGRIND valgrind)

function(zeroset_strict target)
  if(NOT MSVC)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Werror -pedantic
      "$<$<COMPILE_LANGUAGE:Fortran>:-std=f2018;-fcheck=all,no-array-temps;-ffpe-trap=invalid,zero,overflow>")
  endif()
  set_target_properties(${target} PROPERTIES C_STANDARD 99 CXX_STANDARD 11 CXX_EXTENSIONS OFF)
endfunction()

function(zeroset_test name source)
  cmake_parse_arguments(PARSE_ARGV 2 the "NO_VALGRIND" "OUTPUT" "LIBRARIES")
  if(NOT the_LIBRARIES)
    set(the_LIBRARIES zeroset::zeroset)
  endif()
  add_executable(${name} ${source})
  zeroset_strict(${name})
  target_link_libraries(${name} PRIVATE ${the_LIBRARIES} $<$<BOOL:${UNIX}>:m>)
  add_test(NAME ${name} COMMAND ${name})
  if(the_OUTPUT)
    set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION "${the_OUTPUT}")
  else()
    set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION ".")
  endif()
  if(WIN32)
    set_tests_properties(${name} PROPERTIES WORKING_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
  endif()
  if(ZEROSET_VALGRIND AND NOT the_NO_VALGRIND)
    add_test(NAME ${name}_valgrind COMMAND "${ZEROSET_VALGRIND}" --quiet --fair-sched=try --error-exitcode=99
             "--suppressions=${PROJECT_SOURCE_DIR}/cmake/valgrind.supp"
             --leak-check=full --errors-for-leak-kinds=definite,indirect,possible $<TARGET_FILE:${name}>)
  endif()
endfunction()
