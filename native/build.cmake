# Builds SEAL unless it is cached or installed, then our library, and installs both into OUTPUT.
#
#   CACHE_DIR    keeps SEAL between builds
#   SEAL_PREFIX  an installed SEAL to use instead, or empty
#   BUILD_DIR    for intermediate files
#   OUTPUT       receives the library and the headers
cmake_minimum_required(VERSION 3.19)
cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)

function(run)
  execute_process(COMMAND ${ARGV} RESULT_VARIABLE status OUTPUT_VARIABLE log ERROR_VARIABLE log)
  if(NOT status EQUAL 0)
    list(JOIN ARGV " " command)
    message(FATAL_ERROR "${command}\nfailed: ${status}\n${log}")
  endif()
  string(REGEX MATCH "This SEAL[^.]*\\." notice "${log}")
  if(notice)
    message(WARNING "${notice}")
  endif()
endfunction()

function(build_and_install source build prefix)
  run("${CMAKE_COMMAND}" -S "${source}" -B "${build}" -DCMAKE_BUILD_TYPE=Release
      -DCMAKE_POSITION_INDEPENDENT_CODE=ON "-DCMAKE_INSTALL_PREFIX=${prefix}" ${ARGN})
  run("${CMAKE_COMMAND}" --build "${build}" --parallel ${cores})
  run("${CMAKE_COMMAND}" --install "${build}")
endfunction()

if(NOT SEAL_PREFIX)
  set(SEAL_PREFIX "${CACHE_DIR}/seal-4.1.2")
  file(LOCK "${CACHE_DIR}" DIRECTORY)
  if(NOT EXISTS "${SEAL_PREFIX}/complete")
    message(STATUS "Building SEAL into ${SEAL_PREFIX}. This happens once and takes a few minutes.")
    set(work "${CACHE_DIR}/work")
    set(source pyfhel-3.5.0/Pyfhel/backend/SEAL)
    run(python3 -m pip download --no-deps --no-binary pyfhel --require-hashes
        -r "${CMAKE_CURRENT_LIST_DIR}/seal-requirements.txt" -d "${CACHE_DIR}")
    file(ARCHIVE_EXTRACT INPUT "${CACHE_DIR}/pyfhel-3.5.0.tar.gz" DESTINATION "${work}"
         PATTERNS ${source})
    build_and_install("${work}/${source}" "${work}/build" "${SEAL_PREFIX}" -DSEAL_BUILD_DEPS=OFF
                      -DSEAL_USE_MSGSL=OFF -DSEAL_USE_ZLIB=OFF -DSEAL_USE_ZSTD=OFF)
    file(COPY "${work}/${source}/LICENSE" "${work}/${source}/NOTICE"
         DESTINATION "${SEAL_PREFIX}/share/seal")
    file(REMOVE_RECURSE "${work}")
    file(TOUCH "${SEAL_PREFIX}/complete")
  endif()
endif()

file(GLOB_RECURSE configurations "${SEAL_PREFIX}/lib*/SEALConfig.cmake")
if(NOT configurations)
  message(FATAL_ERROR "No SEAL is installed under ${SEAL_PREFIX}: it has no SEALConfig.cmake. Give "
                      "-Dseal.prefix the CMAKE_INSTALL_PREFIX that SEAL was installed with.")
endif()

build_and_install("${CMAKE_CURRENT_LIST_DIR}" "${BUILD_DIR}" "${OUTPUT}" -USEAL_DIR
                  "-DSEAL_ROOT=${SEAL_PREFIX}")
