# The tests and examples of the other languages.

if(CMAKE_CXX_COMPILER_LOADED)
  zeroset_test(cpp_test cpp/test.cpp)
  zeroset_test(cpp_example cpp/example.cpp OUTPUT "1.41421356237309504880168872421 \\(2\\).*degree 2.*line 1, column 6")
else()
  message(WARNING "There is no C++ compiler, so zeroset.hpp is NOT tested.")
endif()

if(TARGET zeroset::fortran AND CMAKE_Fortran_COMPILER_ID STREQUAL "GNU")
  zeroset_strict(zeroset_fortran)
  zeroset_test(fortran_test fortran/test.f90 LIBRARIES zeroset::fortran)
  zeroset_test(fortran_example fortran/example.f90 LIBRARIES zeroset::fortran OUTPUT "1.41421356237309504880168872421.*degree 2")
else()
  message(WARNING "There is no gfortran, so the Fortran module is NOT tested.")
endif()

find_program(ZEROSET_JULIA julia)
if(ZEROSET_JULIA AND zeroset_shared)
  set(julia "${ZEROSET_JULIA}" --startup-file=no --optimize=0 --threads=2 "--project=${CMAKE_CURRENT_SOURCE_DIR}/julia")
  add_test(NAME julia_test COMMAND ${julia} "${CMAKE_CURRENT_SOURCE_DIR}/julia/test/runtests.jl")
  add_test(NAME julia_example COMMAND ${julia} "${CMAKE_CURRENT_SOURCE_DIR}/julia/example.jl")
  set_tests_properties(julia_example PROPERTIES PASS_REGULAR_EXPRESSION "1.41421356237309504880168872421.*degree 2")
  set_tests_properties(julia_test julia_example PROPERTIES RESOURCE_LOCK julia
    ENVIRONMENT "ZEROSET_LIBRARY=${zeroset_shared};JULIA_DEPOT_PATH=${CMAKE_CURRENT_BINARY_DIR}/julia_depot")
else()
  message(WARNING "There is no Julia or no shared library, so the Julia package is NOT tested.")
endif()
