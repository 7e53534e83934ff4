"""Sets in a running Python: pickles, threads, forks, progress, Ctrl-C, memory and the exit."""

import copy
import pickle
import re
import sys
import sysconfig
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import cloudpickle
import numpy as np
import pandas as pd
import pytest

import mrep
from conftest import PACKAGE, ROOT
from mrep import Polytope
from references import centered, close

hull, box = Polytope.from_vertices, Polytope.from_box

# Each of these calls takes from many seconds to hours.
LONG = """
import numpy as np, mrep, os, signal, sys, threading, time
from mrep import Polytope
rng = np.random.default_rng(0)
cloud = Polytope.from_vertices(rng.standard_normal((150, 12)))
wide = Polytope.from_zonotope(np.zeros(100), rng.standard_normal((20_000, 100)))
rows = Polytope.from_constraints(rng.standard_normal((300, 40)), np.ones(300))
directions = np.tile(rng.standard_normal((1000, 100)), (200, 1))
CALLS = {
    "halfspaces": cloud.halfspaces,
    "volume with a tolerance": lambda: cloud.volume(tolerance=1e-8),
    "volume with progress": lambda: cloud.volume(progress=lambda done: None),
    "support": lambda: wide.support(directions),
    "support of a cut set": lambda: rows.support(directions[:, :40]),
    "support_many": lambda: mrep.support_many([wide], directions),
    "contains": lambda: wide.contains(directions * 1000),
    "sample_uniform": lambda: rows.sample_uniform(10**6),
}
"""
# From Linux 6.3 on, this forbids memory that is writable and executable, as systemd can.
DENY_WRITE_EXECUTE = """
import ctypes
if ctypes.CDLL(None).prctl(65, 1, 0, 0, 0):
    # An older kernel can't, so cffi is made to fail as it would.
    import cffi
    def refuse(*arguments, **keywords):
        raise MemoryError
    cffi.FFI.callback = refuse
import mrep
assert mrep._calls.GO_ON is None
"""
EITHER_MEMORY = pytest.mark.parametrize("prelude", ["", DENY_WRITE_EXECUTE], ids=["plain", "mdwe"])


@pytest.fixture
def cloud():
    return hull(np.random.default_rng(0).standard_normal((150, 12)))


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_pickle_answers_bit_for_bit_and_names_nothing_private(protocol):
    rng = np.random.default_rng(protocol)
    P = (hull(centered(rng)) + hull(centered(rng))).cut([1, 1, 0], 0.3)
    stored, directions = pickle.dumps([P, P.bounds()], protocol), rng.standard_normal((9, 3))
    again, bounds = pickle.loads(stored)
    assert (again.support(directions) == P.support(directions)).all()
    assert type(bounds) is mrep.Bounds and b"mrep._" not in stored


def test_stored_sets_of_earlier_versions_open():
    stored = (ROOT / "tests/data/v1-triangle.mrep").read_bytes()
    # This is what a pickle of the first release holds around those bytes.
    head = b"\x80\x03cmrep\nPolytope\n)\x81B"
    pickled = head + len(stored).to_bytes(4, "little") + stored + b"b."
    spread = memoryview(np.repeat(np.frombuffer(stored, np.uint8), 2)[::2])
    for P in (pickle.loads(pickled), *map(Polytope.deserialize, (bytearray(stored), spread))):
        close(P.vertices(), [[0, 0], [1, 0], [0, 0.1]])


def test_cloudpickle_sends_sets_and_methods_to_another_process(python, tmp_path):
    P = box([0, 0], [1, 2])
    makers = [getattr(Polytope, name) for name in dir(Polytope) if name.startswith("from_")]
    sent = P, P.support, Polytope.from_box, Polytope.deserialize, mrep.support_many, makers
    (tmp_path / "sent").write_bytes(cloudpickle.dumps(sent))
    code = """
import pickle
P, support, box, deserialize, many, _ = pickle.load(open("sent", "rb"))
print(support([1, 1]), many([deserialize((P + box([0, 0], [4, 4])).serialize())], [1, 1]))
"""
    done = python("-c", code, cwd=tmp_path)
    assert (done.stdout, done.stderr) == ("3.0 [11.]\n", "")


def test_copies_and_results_outlive_the_original():
    P = box([0, 0], [1, 2])
    kept = [copy.copy(P), copy.deepcopy({"set": P})["set"], P + [0, 0]]
    alias = P
    alias += [5, 5]
    del P
    assert [each.support([1, 1]) for each in [*kept, alias]] == [3, 3, 3, 13]


def test_a_set_is_freed_without_the_collector():
    P = box([0], [1])
    reference = weakref.ref(P)
    P.volume(progress=lambda done: True)
    del P
    assert reference() is None


def test_threads_share_sets_and_each_gets_its_own_error(rng):
    points = centered(rng, 50, 4)
    P = hull(points) + hull(np.zeros((1, 4)))

    def work(index):
        directions = np.random.default_rng(index).standard_normal((30, 4))
        for _ in range(20):
            close((2 * P).support(directions), 2 * (points @ directions.T).max(0))
            with pytest.raises(ValueError, match=rf"vertices\[{index},0\] is NaN"):
                hull(np.r_[np.zeros(index), np.nan][:, None])
            with pytest.raises(KeyError, match=f"^{index}$"):
                P.vertices(progress=lambda done: {}[index])
        return P.affine_dim(tolerance=1e-6)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(8))) == [4] * 8


def test_a_long_call_lets_other_threads_run(cloud):
    """The other thread has to count while the call is in the library, and not in its callback."""
    counted, seen, is_over = [0], [], threading.Event()

    def count():
        while not is_over.wait(0.001):
            counted[0] += 1

    def go_on(done):
        seen.append(counted[0])
        return len(seen) < 20

    # Python then never takes the GIL from a thread that doesn't release it.
    interval, thread = sys.getswitchinterval(), threading.Thread(target=count)
    sys.setswitchinterval(1000)
    try:
        thread.start()
        with pytest.raises(mrep.CancelledError):
            cloud.halfspaces(progress=go_on)
    finally:
        is_over.set()
        sys.setswitchinterval(interval)
    thread.join()
    assert seen[-1] > seen[0]


@pytest.mark.parametrize("stop", [False, np.False_])
def test_progress_grows_and_only_false_cancels(cloud, stop):
    answers, counts = iter([None, True, 0, "", stop]), []
    with pytest.raises(mrep.CancelledError):
        cloud.volume(progress=lambda done: counts.append(done) or next(answers))
    assert len(counts) == 5 and counts == sorted(counts) and counts[-1] > 0


def test_a_callback_may_call_mrep_and_its_exception_comes_through(cloud):
    def go_on(done):
        assert box([0], [3]).volume() == 3
        with pytest.raises(mrep.CancelledError):
            cloud.volume(progress=lambda done: False)
        if done:
            raise TimeoutError("too slow")

    with pytest.raises(TimeoutError, match="too slow") as caught:
        cloud.volume(progress=go_on)
    assert caught.traceback[-1].name == "go_on"
    assert box([0], [3]).volume() == 3


def test_the_progress_bar_counts_steps(capsys):
    assert box([0, 0], [2, 3]).volume(progress=True) == pytest.approx(6)
    assert "mrep: " in capsys.readouterr().err
    assert box([0, 0], [2, 3]).volume(progress=False) == pytest.approx(6)
    assert capsys.readouterr() == ("", "")


def test_progress_works_where_memory_is_never_writable_and_executable(python):
    code = """
counts = []
try:
    cloud.volume(progress=lambda done: counts.append(done) or len(counts) < 4)
except mrep.CancelledError:
    print(counts == sorted(counts) and counts[0] < counts[3])
try:
    cloud.volume(progress=lambda done: 1 / 0)
except ZeroDivisionError:
    print(Polytope.from_box([0], [3]).volume())
"""
    done = python("-c", DENY_WRITE_EXECUTE + LONG + code)
    assert (done.stdout, done.stderr) == ("True\n3.0\n", "")


def test_nothing_is_looked_up_after_the_import(python):
    """A Ctrl-C in cffi's first look-up of a name can leave its lock held."""
    source = "".join(path.read_text() for path in (PACKAGE / "mrep").glob("*.py"))
    types = re.findall(r'ffi\.\w+\("([^"]+)"', source)
    types += [f"{kind} **" for kind in re.findall(r'owned\(\s*"(\w+)"', source)]
    functions = re.findall(r"\blib\.(mrep_\w+)", source)
    code = f"""
from mrep._library import ffi, lib
ffi._lock = None
print(len([*map(ffi.typeof, {types})] + [getattr(lib, name) for name in {functions}]))
"""
    done = python("-c", code)
    assert (done.stdout, done.stderr) == (f"{len(types + functions)}\n", "")


def test_a_series_of_pandas_is_one_vector():
    shift, square = pd.Series([1.0, 2.0]), box([0, 0], [1, 1])
    assert (shift + square).support([1, 1]) == 5 and (shift - square).support([1, 1]) == 3
    assert (shift + mrep.Polyhedron([1, 1], 0)).support([1, 1]) == 3
    frame = pd.DataFrame([[1, 2]])
    assert square.linear_map(frame).support([1]) == 3
    with pytest.raises((IndexError, ValueError, TypeError)):
        frame @ square


@EITHER_MEMORY
def test_ctrl_c_ends_each_long_call_within_a_second(python, prelude):
    """A call that missed the signal would end normally, or run into the timeout."""
    done = python(
        "-c",
        prelude
        + LONG
        + """
signal.signal(signal.SIGINT, signal.default_int_handler)
statuses, conclude = [], mrep._calls.conclude
mrep._calls.conclude = lambda status, *a, **k: statuses.append(status) or conclude(status, *a, **k)
# The main thread's own time is what a busy machine doesn't stretch.
clock, sent = time.pthread_getcpuclockid(threading.get_ident()), []
def interrupt():
    sent.append(time.clock_gettime(clock))
    os.kill(os.getpid(), signal.SIGINT)
for name, call in CALLS.items():
    threading.Timer(0.7, interrupt).start()
    try:
        call()
    except KeyboardInterrupt:
        # The library was stopped on its way, and did not merely finish first.
        assert statuses.pop() == mrep._errors.CANCELLED, name
        assert time.clock_gettime(clock) - sent.pop() < 1, name
        print(name)
print(Polytope.from_box([0], [3]).volume())
""",
    )
    assert (done.stderr, len(done.stdout.splitlines())) == ("", 9)
    assert done.stdout.endswith("3.0\n")


@EITHER_MEMORY
def test_no_signal_is_lost_in_a_loop_of_short_calls(python, prelude):
    done = python(
        "-c",
        prelude
        + """
import signal
from mrep import Polytope
signal.signal(signal.SIGALRM, signal.default_int_handler)
P = Polytope.from_box([0, 0], [1, 1])
# In Python 3.14, the jump back of a loop at the end of a try block lies outside that block.
def loop():
    while True:
        (P + P).cut([1, 1], 1).vertices(tolerance=1e-6)
        assert [0, 0] in P
for round in range(500):
    try:
        signal.setitimer(signal.ITIMER_REAL, 1e-4 + 1e-6 * round)
        loop()
    except KeyboardInterrupt:
        pass
print(P.volume())
""",
    )
    assert (done.stdout, done.stderr) == ("1.0\n", "")


def test_sets_work_in_a_child_of_fork_while_another_thread_is_in_a_call(python):
    done = python(
        "-W",
        "ignore",
        "-c",
        LONG
        + """
import multiprocessing
started = threading.Event()
threading.Thread(target=lambda: cloud.volume(progress=lambda _: started.set()), daemon=True).start()
started.wait()
expected = wide.support(directions[:300])
def ask(factor):
    assert (wide.support(directions[:300]) == expected).all()
    return Polytope.from_box([0], [factor]).compact(progress=lambda done: True)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print([each.volume() for each in pool.map(ask, [1, 2, 3])])
""",
    )
    assert (done.stdout, done.stderr, done.returncode) == ("[1.0, 2.0, 3.0]\n", "", 0)


def test_python_ends_cleanly_with_daemon_threads_in_calls(python):
    done = python(
        "-c",
        LONG
        + """
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)
# This keeps the interpreter dying for long enough to meet a callback.
sys.modules["slow"] = Slow()
for name in ("halfspaces", "volume with a tolerance", "volume with progress"):
    threading.Thread(target=CALLS[name], daemon=True).start()
time.sleep(0.3)
""",
    )
    assert (done.stderr, done.returncode) == ("", 0)


def test_nothing_leaks_on_success_failure_or_cancellation(python):
    done = python(
        "-c",
        """
import contextlib, ctypes, gc, pickle, sys, numpy as np, mrep
from mrep import Polytope

class Heap(ctypes.Structure):
    _fields_ = [("figures", ctypes.c_size_t * 10)]
mallinfo = ctypes.CDLL(None).mallinfo2
mallinfo.restype = Heap

def in_use_after(rounds):
    for _ in range(rounds):
        P = Polytope.from_vertices([[0, 0], [2, 0], [0, 2]]) + Polytope.from_box([0, 0], [1, 1])
        Q = pickle.loads(pickle.dumps(np.eye(2) @ P.cut([1, 0], 1, tolerance=1e-8)))
        Q.vertices(), Q.halfspaces(), Q.faces(), Q.get_lifted(), P.get_m(), P.get_z()
        mrep.support_many([P, Q], [1, 1]), P.distance([9, 9]), P & (P + [9, 9])
        P.preimage([[1, 1], [0, 0]], Q), P.underapproximate(2), P.inner_difference(2 * P)
        system = mrep.LinearSystem([[0, 1], [-1, 0]], np.eye(2), P)
        system.simulate(*system.peak(P, [1, 0], 1).trajectory), system.verify(P, 1, safe=P)
        system.reach(P, 1, 1, [1, 0])
        for fails in (
            lambda: system.reach(P, 1, 2, progress=lambda done: False),
            P.get_chain,
            lambda: P + [1, np.nan],
            lambda: P.vertices(progress=lambda done: False),
            lambda: P.compact(progress=lambda done: 1 / 0),
        ):
            with contextlib.suppress(ValueError, mrep.CancelledError, ZeroDivisionError):
                fails()
    # Python's cache of attributes fills slowly with the names that NumPy looks up.
    getattr(sys, "_clear_internal_caches", sys._clear_type_cache)()
    gc.collect()
    figures = mallinfo().figures
    return figures[4] + figures[7]

before = in_use_after(500)
print(in_use_after(2000) - before)
""",
        # All memory then comes from glibc, which counts only the blocks that are in use. The
        # free-threaded build has no such setting, so there only the library's memory counts.
        PYTHONMALLOC="" if sysconfig.get_config_var("Py_GIL_DISABLED") else "malloc",
        GLIBC_TUNABLES="glibc.malloc.tcache_count=0",
    )
    assert done.stderr == ""
    # The smallest block, lost in each round, would be 64,000 bytes.
    assert int(done.stdout) < 16_000
