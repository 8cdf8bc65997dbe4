# libankh, and the Fortran module if there is a Fortran compiler. From a checkout or an unpacked archive:
#   cmake -S src/main/c -B target/c && cmake --build target/c && cmake --install target/c --prefix PREFIX
cmake_minimum_required(VERSION 3.18)
get_filename_component(root ../../.. ABSOLUTE)
if(EXISTS ${root}/pom.xml)
  file(STRINGS ${root}/pom.xml version REGEX "^  <version>")
else()
  file(STRINGS ${root}/VERSION version)
endif()
string(REGEX MATCH "[0-9.]+" version "${version}")
project(ankh VERSION ${version} LANGUAGES C)
include(CheckLanguage)
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(ANKH_MPI AUTO CACHE STRING "Take the host's MPI_Comm: ON, OFF, or AUTO if MPI is found")
set(ANKH_FORTRAN AUTO CACHE STRING "Build the Fortran module: ON, OFF, or AUTO if a compiler is found")
option(ANKH_LAMMPS "Build lmp-ankh, which is LAMMPS's library with kspace_style ankh" OFF)
set(ANKH_LAMMPS_SOURCE "" CACHE PATH "The sources of a LAMMPS to build the plugin ankhplugin.so for")
option(ANKH_WERROR "Treat warnings as errors" OFF)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(warnings -Wall -Wextra -Wpedantic $<$<BOOL:${ANKH_WERROR}>:-Werror>)

set(jars ${root}/lib)
set(licenses ${root}/licenses)
if(EXISTS ${root}/pom.xml)
  set(jars ${root}/target)
  set(licenses ${root}/target/licenses)
  add_custom_target(jars ALL ${root}/mpi-launch/ankh --version COMMENT "Bringing the jars up to date")
endif()

# Only the JDK's headers are needed. The JVM itself is found at run time.
find_program(ANKH_JAVAC javac HINTS ENV JAVA_HOME PATH_SUFFIXES bin REQUIRED)
get_filename_component(jdk ${ANKH_JAVAC} REALPATH)
get_filename_component(jdk ${jdk}/../.. ABSOLUTE)

file(RELATIVE_PATH data_from_library ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_DATADIR}/ankh)
add_library(ankh SHARED ankh.c classes.c jvm.c layout.c signals.c)
set_target_properties(ankh PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1 C_STANDARD 11 C_VISIBILITY_PRESET hidden
  PUBLIC_HEADER include/ankh.h)
target_include_directories(ankh PRIVATE ${jdk}/include ${jdk}/include/linux
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_definitions(ankh PRIVATE ANKH_BUILD_JAVA_HOME="${jdk}"
  ANKH_DATA_FROM_LIBRARY="${data_from_library}")
target_compile_options(ankh PRIVATE ${warnings})
find_package(Threads REQUIRED)
# A JVM cannot be unloaded, and so neither can the library that handles its signals.
target_link_libraries(ankh PRIVATE Threads::Threads ${CMAKE_DL_LIBS} m -Wl,-z,nodelete)

if(ANKH_MPI STREQUAL AUTO)
  find_package(MPI COMPONENTS C)
elseif(ANKH_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
endif()
set(has_mpi OFF)
if(MPI_C_FOUND)
  set(has_mpi ON)
  target_sources(ankh PRIVATE bridge.c)
  target_compile_definitions(ankh PRIVATE ANKH_WITH_MPI)
  target_link_libraries(ankh PRIVATE MPI::MPI_C)
  set_target_properties(ankh PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
endif()

function(install_pkg_config name requires)
  file(RELATIVE_PATH to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
  file(RELATIVE_PATH to_include ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  configure_file(ankh.pc.in ${name}.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

if(ANKH_FORTRAN STREQUAL AUTO)
  check_language(Fortran)
endif()
if(ANKH_FORTRAN AND (CMAKE_Fortran_COMPILER OR NOT ANKH_FORTRAN STREQUAL AUTO))
  enable_language(Fortran)
  add_library(ankh-fortran STATIC ../fortran/ankh.f90)
  set_target_properties(ankh-fortran PROPERTIES EXPORT_NAME fortran POSITION_INDEPENDENT_CODE ON
    Fortran_MODULE_DIRECTORY modules)
  if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
    target_compile_options(ankh-fortran PRIVATE -std=f2008 ${warnings})
  endif()
  target_link_libraries(ankh-fortran PUBLIC ankh)
  install(TARGETS ankh-fortran EXPORT ankh)
  install(DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/modules/ TYPE INCLUDE)
  install_pkg_config(ankh-fortran ankh)
endif()

if(ANKH_LAMMPS OR ANKH_LAMMPS_SOURCE)
  add_subdirectory(lammps)
endif()
install(FILES lammps/kspace_ankh.h lammps/kspace_ankh.cpp DESTINATION ${CMAKE_INSTALL_DATADIR}/ankh/lammps)

install(TARGETS ankh EXPORT ankh)
install_pkg_config(ankh "")
install(FILES ../fortran/ankh.f90 TYPE INCLUDE)
install(FILES ${jars}/ankh.jar DESTINATION ${CMAKE_INSTALL_DATADIR}/ankh)
install(FILES ${root}/conf/jvm.options ${root}/conf/jvm-long.options ${root}/conf/jvm-hosted.options
  DESTINATION ${CMAKE_INSTALL_DATADIR}/ankh/conf)
install(DIRECTORY ${jars}/lib ${licenses} DESTINATION ${CMAKE_INSTALL_DATADIR}/ankh)

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/ankh)
install(EXPORT ankh NAMESPACE ankh:: FILE ankh-targets.cmake DESTINATION ${package})
file(CONFIGURE OUTPUT ankh-config.cmake @ONLY
  CONTENT "set(ankh_HAS_MPI @has_mpi@)\ninclude(\${CMAKE_CURRENT_LIST_DIR}/ankh-targets.cmake)\n")
write_basic_package_version_file(ankh-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/ankh-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/ankh-config-version.cmake
  DESTINATION ${package})
