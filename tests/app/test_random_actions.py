from tests.app.monkey import Monkey


def test_random_actions_raise_nothing_and_leave_the_project_whole(user):
    """pytest-qt fails the test on any exception inside the event loop."""
    monkey = Monkey(user, seed=1)
    for _ in range(200):
        monkey.act()
        monkey.check()
    monkey.stop()
