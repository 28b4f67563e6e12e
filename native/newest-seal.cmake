# Sets seal_dir to the CMake package of the newest SEAL in a prefix, and seal_version to its version.
# find_package would take the first that it meets, and go on to look outside the prefix.
function(find_newest_seal prefix)
  set(newest 0)
  foreach(libraries lib* lib*/* share)
    file(GLOB configurations "${prefix}/${libraries}/cmake/SEAL*/SEALConfig.cmake"
         "${prefix}/${libraries}/SEAL*/SEALConfig.cmake")
    foreach(configuration IN LISTS configurations)
      get_filename_component(folder "${configuration}" DIRECTORY)
      set(PACKAGE_VERSION 0)
      include("${folder}/SEALConfigVersion.cmake" OPTIONAL)
      if(PACKAGE_VERSION VERSION_GREATER newest)
        set(newest "${PACKAGE_VERSION}")
        set(seal_dir "${folder}" PARENT_SCOPE)
      endif()
    endforeach()
  endforeach()

  if(newest STREQUAL 0)
    message(FATAL_ERROR "No SEAL is installed under ${prefix}. Give -Dseal.prefix the "
                        "CMAKE_INSTALL_PREFIX that SEAL was installed with.")
  elseif(newest VERSION_LESS 4.1)
    message(FATAL_ERROR "SEAL ${newest} under ${prefix} is too old: install 4.1 or later.")
  endif()
  set(seal_version "${newest}" PARENT_SCOPE)
endfunction()
