from qaplayout.model.settings import Method
from qaplayout.solver import is_compiled, solve, warm_up
from qaplayout.solver.kernels import branch, cache, exchange
from tests.solver.problems import random_project


def test_the_stamp_follows_the_warm_up_and_the_sources(tmp_path, monkeypatch):
    warm_up()
    source = tmp_path / "kernels" / "loop.py"
    source.parent.mkdir()
    source.write_text("first")
    monkeypatch.setattr(cache, "__file__", str(source))
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path / "cache")
    assert not is_compiled()
    warm_up()
    assert is_compiled()
    source.write_text("and second")
    assert not is_compiled()


def test_no_run_needs_a_second_signature():
    for seed in range(6):
        solve(random_project(seed, small=seed % 2, method=Method.HEURISTIC))
    kernels = (
        branch.advance,
        branch.match_rows,
        branch.reduce_costs,
        exchange.move,
        exchange.first_swap,
        exchange.cut_out,
    )
    assert [len(kernel.signatures) for kernel in kernels] == [1] * len(kernels)


def test_a_change_in_one_file_renews_the_kernels_beside_it(tmp_path):
    caller, callee = tmp_path / "caller.py", tmp_path / "callee.py"
    caller.write_text("same")
    callee.write_text("first")
    before = cache.folder_for(caller)
    assert cache.folder_for(caller) == before
    callee.write_text("other")
    assert cache.folder_for(caller) != before
