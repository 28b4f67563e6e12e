# Fetches a source archive from the user's pip index, and runs none of it.
#
#   REQUIREMENTS  a pip requirements file that pins one package by its SHA-256
#   ARCHIVE       where the archive goes. One that is there with the right hash is kept.
cmake_minimum_required(VERSION 3.19)

# `pip download` goes on to install an archive's build requirements and run its setup.py, and has no
# option not to. So it is ended as it opens the archive, and is left no Python to run a build with.
set(pip_until_it_unpacks [[
import os, runpy, shutil, sys, tarfile

def keep(archive, *arguments, **options):
    shutil.copyfile(archive, destination)
    os._exit(0)

destination = sys.argv.pop(1)
tarfile.open = keep
sys.executable = os.devnull
runpy.run_module("pip", run_name="__main__")
]])

file(READ "${REQUIREMENTS}" requirements)
string(REGEX MATCH "--hash=sha256:([0-9a-f]+)" pin "${requirements}")
set(expected "${CMAKE_MATCH_1}")

macro(hash_archive)
  set(actual none)
  if(EXISTS "${ARCHIVE}")
    file(SHA256 "${ARCHIVE}" actual)
  endif()
endmacro()

hash_archive()
if(NOT actual STREQUAL expected)
  # Ended early, pip does not remove its temporary files.
  set(ENV{TMPDIR} "${ARCHIVE}.partial")
  file(MAKE_DIRECTORY "$ENV{TMPDIR}")
  execute_process(
    COMMAND python3 -c "${pip_until_it_unpacks}" "${ARCHIVE}" download --no-deps --no-binary :all:
            --no-build-isolation --require-hashes -r "${REQUIREMENTS}"
    RESULT_VARIABLE status OUTPUT_VARIABLE log ERROR_VARIABLE log)
  file(REMOVE_RECURSE "$ENV{TMPDIR}")
  hash_archive()
  if(NOT actual STREQUAL expected)
    message(FATAL_ERROR "pip did not fetch the archive that ${REQUIREMENTS} pins. Make `python3 -m "
                        "pip` work, or put the archive at ${ARCHIVE}.\nfailed: ${status}\n${log}")
  endif()
endif()
