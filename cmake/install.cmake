# Installs the library so that an outside project can call find_package(tsdep).
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(tsdep_config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/tsdep)
set_target_properties(tsdep PROPERTIES INSTALL_RPATH ${TSDEP_ORIGIN})
if(TSDEP_FFTW_COPY)
  install(FILES ${TSDEP_FFTW_COPY} DESTINATION ${CMAKE_INSTALL_LIBDIR})
else()
  set_target_properties(tsdep PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
endif()

install(TARGETS tsdep EXPORT tsdep INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY cpp/include/tsdep DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT tsdep NAMESPACE tsdep:: FILE tsdepConfig.cmake DESTINATION ${tsdep_config_dir})
write_basic_package_version_file(tsdepConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/tsdepConfigVersion.cmake DESTINATION ${tsdep_config_dir})
