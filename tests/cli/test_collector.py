import gc

from pps_site.cli import optimize


def test_the_solver_has_the_collector_and_the_command_gives_it_back(pps, tiny, monkeypatch):
    solve, running = optimize.solve, []

    def watched(*arguments, **options):
        running.append(gc.isenabled())
        return solve(*arguments, **options)

    monkeypatch.setattr(optimize, "solve", watched)
    assert pps("optimize", tiny).exit_code == 0
    assert running == [True]
    assert gc.isenabled()


def test_a_refusal_gives_the_collector_back(pps, written):
    assert pps("optimize", written("")).exit_code == 2
    assert gc.isenabled()
