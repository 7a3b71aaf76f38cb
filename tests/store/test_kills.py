from tests.store.kills import kill_often


def test_fifty_kills_lose_no_finished_step_and_leave_none_half_done(tmp_path):
    assert kill_often(tmp_path, 50), "No kill fell within a transaction."
