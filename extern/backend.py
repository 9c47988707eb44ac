"""The build backend: scikit-build-core, with wheels for the libraries that the system lacks."""

from scikit_build_core import build
from scikit_build_core.build import *  # noqa: F403

from fallbacks import wheels_needed


def get_requires_for_build_wheel(config_settings=None):
    return build.get_requires_for_build_wheel(config_settings) + wheels_needed(config_settings)


def get_requires_for_build_editable(config_settings=None):
    return build.get_requires_for_build_editable(config_settings) + wheels_needed(config_settings)
