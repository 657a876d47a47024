# Run as a script: turns cargo's static library into one object whose only global symbols are the header's calls.
# Cargo's own defines thousands, which clash with any other Rust library and replace the host's sqrt and fmod.

if(EXISTS "${OUTPUT}" AND NOT "${INPUT}" IS_NEWER_THAN "${OUTPUT}")
  return()
endif()

function(run)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR "Sealing the static library failed in: ${ARGN}")
  endif()
endfunction()

file(READ "${HEADER}" header)
string(REGEX MATCHALL "zs_[a-z0-9_]+\\(" calls "${header}")
list(TRANSFORM calls REPLACE "(.*)\\(" "--undefined=\\1")

get_filename_component(folder "${OUTPUT}" DIRECTORY)
set(object "${folder}/zeroset.o")
# Section groups must be dissolved: the final link would drop ours for another library's, whose symbols we cannot see.
run("${LINKER}" -r --force-group-allocation --gc-sections ${calls} -o "${object}" "${INPUT}")
run("${OBJCOPY}" --wildcard "--keep-global-symbol=zs_*" --strip-debug -R .llvmbc -R .llvmcmd "${object}")
file(REMOVE "${OUTPUT}")
run("${AR}" rcsD "${OUTPUT}" "${object}")
file(REMOVE "${object}")
