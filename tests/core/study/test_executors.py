import os
import signal
import socket
from dataclasses import replace

import pytest

import rosterx
from rosterx import InputError, Neighborhood
from rosterx._study import executors, job
from rosterx._study.conduct import plan_study
from rosterx.instances import generate


class Nudge(Neighborhood):
    """No package or loaded file offers this one, so it has to travel by value."""

    reach: int = 2

    def propose(self, roster, move, random):
        move.give(random.below(roster.seat_count), random.below(self.reach))


def rosters(study):
    return [(row["plugin"], row["seed"], row["error"] or study.roster(row)) for row in study.rows]


def test_processes_give_the_same_rosters_and_outlive_a_plugin_that_kills_one(hop):
    arguments = {"instances": generate(20), "seeds": 1, "iterations": 5}
    plugins = ["hop", "hill-climbing", Nudge(reach=3)]
    here = rosterx.compare(plugins=plugins, jobs=1, **arguments)
    died, *others = rosters(rosterx.compare(plugins=["hop:fault=die", *plugins], jobs=2, **arguments))
    assert "process died" in died[2]
    assert others == rosters(here)
    assert not any(row["error"] for row in here.rows)


def test_a_failing_run_is_recorded_and_the_rest_go_on(hop, tmp_path, no_report):
    instances = [generate(4, crew=3), generate(5, crew=4)]
    rosterx.compare(instances, ["hop:fault=raise", "direct"], seeds=1, iterations=2, jobs=1, out=tmp_path)
    errors = [row["error"] for row in rosterx.Comparison.read(tmp_path).rows]
    assert "three is a crowd" in errors[0]
    assert errors[1:] == [None] * 3


def test_a_worker_with_another_version_refuses(monkeypatch):
    plan = plan_study(generate(5), {"plugins": "direct"}, {})
    (packed,), instances = job.pack(plan, plan.design.slots)
    monkeypatch.setattr(job, "VERSION", "99")
    run = job.perform_packed(replace(packed, origin="elsewhere"), *instances.values())
    assert "its worker has 99" in run.error


@pytest.mark.skipif(os.name != "posix", reason="sends SIGKILL")
def test_dask_gives_the_same_rosters_with_no_shared_file_and_a_worker_killed(hop, monkeypatch):
    distributed = pytest.importorskip("distributed")
    arguments = {"plugins": ["hill-climbing", "hop", Nudge, "direct"], "seeds": 6, "iterations": 20}
    instances = [generate(20), generate(30)]
    here = rosterx.compare(instances, jobs=1, **arguments)

    def pack_and_remove(*given):
        packed = job.pack(*given)
        hop.unlink()
        return packed

    monkeypatch.setattr(executors, "pack", pack_and_remove)
    local = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        workers = {nanny.worker_address: nanny.pid for nanny in cluster.workers.values()}
        killed = []

        def kill_a_busy_worker(done, total):
            busy = [address for address, state in list(cluster.scheduler.workers.items()) if state.processing]
            if done and busy and not killed:
                killed.append(workers[busy[0]])
                os.kill(killed[0], signal.SIGKILL)

        there = rosterx.compare(
            instances, scheduler=cluster.scheduler_address, progress=kill_a_busy_worker, **arguments
        )
    assert killed
    assert rosters(there) == rosters(here)
    assert not any(row["error"] for row in there.rows)


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(executors, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(InputError, match=f"Cannot reach a Dask scheduler at {address}"):
            rosterx.compare(generate(5), "direct", scheduler=address)
