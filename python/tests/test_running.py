"""Threads, progress and Ctrl-C. No test here is timed: an encode that was not stopped would return, and fail it."""

import multiprocessing
import pickle
import signal
import threading

import pytest

import texnodal


class Enough(Exception):
    pass


def test_progress_rises_on_the_callers_thread_and_can_stop_the_work(slow_job, brick):
    seen = []

    def watch(fraction):
        assert threading.current_thread() is threading.main_thread()
        seen.append(fraction)
        if len(set(seen)) == 4:
            raise Enough

    with pytest.raises(Enough):
        texnodal.encode(**slow_job, progress=watch)
    assert seen == sorted(seen) and seen[-1] < 1
    seen.clear()
    texnodal.encode(brick, format="bc1", progress=seen.append)
    assert seen[-1] == 1


def test_another_thread_runs_meanwhile_and_its_ctrl_c_stops_the_work(slow_job):
    # A shell starts a background job with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    seen = []

    def interrupt():
        # `append` is not Python code, so the encode hands over the GIL only by releasing it.
        while not any(seen):
            pass
        signal.raise_signal(signal.SIGINT)

    thread = threading.Thread(target=interrupt, daemon=True)
    thread.start()
    with pytest.raises(KeyboardInterrupt):
        texnodal.encode(**slow_job, progress=seen.append)
    assert seen[-1] < 1


def encoded(pixels):
    return texnodal.encode(pixels, format="bc7").to_bytes()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_can_encode_and_send_back_its_errors(brick):
    expected = encoded(brick)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(encoded, [brick]).get(timeout=120) == expected
        with pytest.raises(texnodal.FileError, match="gone.png") as caught:
            pool.apply_async(encoded, ["gone.png"]).get(timeout=120)
    assert pickle.loads(pickle.dumps(caught.value)).path.name == "gone.png"
