from tests.roads.fixtures import *  # noqa: F403
