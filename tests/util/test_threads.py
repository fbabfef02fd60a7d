"""Caches and process-wide limits, shared by two threads."""

import gc
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
import scipy.linalg  # noqa: F401
import sklearn.cluster  # noqa: F401  It loads OpenMP.
from threadpoolctl import threadpool_info, threadpool_limits

from spacy_posinduce.tokenizing.segmenter import Segmenter
from spacy_posinduce.tokenizing.tokenization import Tokenization
from spacy_posinduce.util import caches
from spacy_posinduce.util.caches import BoundedCache, Memo
from spacy_posinduce.util.garbage import collecting_seldom
from spacy_posinduce.util.parallel import slices, using_jobs


def limits(api):
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == api}


def in_a_new_thread(function, *arguments):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function, *arguments).result()


@pytest.fixture
def two_blas_threads():
    """Set by a thread that then ends, as threadpoolctl obeys only one living thread."""
    saved = in_a_new_thread(threadpool_limits, 2, "blas")
    yield
    in_a_new_thread(saved.restore_original_limits)


def test_blas_is_limited_until_the_last_of_two_threads_leaves(two_blas_threads):
    first, second, before = ExitStack(), ExitStack(), (limits("blas"), limits("openmp"))
    with ThreadPoolExecutor(1) as other:
        other.submit(threadpool_limits, 2, "openmp").result()
        first.enter_context(using_jobs(1))
        other.submit(second.enter_context, using_jobs(1)).result()
        first.close()
        during = other.submit(lambda: limits("blas") | limits("openmp")).result()
        other.submit(second.close).result()
        assert other.submit(limits, "openmp").result() <= {2}
    assert during <= {1} and (limits("blas"), limits("openmp")) == before


def test_garbage_is_collected_seldom_until_the_last_of_two_threads_leaves():
    first, second, before = ExitStack(), ExitStack(), gc.get_threshold()
    first.enter_context(collecting_seldom())
    seldom = gc.get_threshold()
    in_a_new_thread(second.enter_context, collecting_seldom())
    first.close()
    during = gc.get_threshold()
    in_a_new_thread(second.close)
    assert during == seldom != before == gc.get_threshold()


def test_only_missing_values_are_computed_and_a_full_cache_starts_afresh(monkeypatch):
    monkeypatch.setattr(caches, "MOST_ENTRIES", 3)
    cache, asked = BoundedCache(), []

    def lengths(words):
        asked.append(words)
        return map(len, words)

    assert cache.get_many(["a", "", "bb", "a"], lengths) == [1, 0, 2, 1]
    assert cache.get_many(["", "ccc", "bb"], lengths) == [0, 3, 2]
    assert asked == [["a", "", "bb"], ["ccc"]] and cache == {"ccc": 3}


def test_values_are_right_if_the_cache_is_emptied_after_every_write(monkeypatch):
    """That is the worst that another thread can do."""
    segmenter = Segmenter(Tokenization())
    segmenter.tokens("a,")
    for write in ("update", "__setitem__"):
        monkeypatch.setattr(BoundedCache, write, lambda cache, *_: cache.clear())
    assert segmenter.tokens("a, (b) a,") == ["a", ",", "(", "b", ")", "a", ","]
    assert Memo(len)["abc"] == 3


def test_slices_cover_every_item_once():
    assert [list(range(9))[part] for part in slices(5, 2)] == [[0, 1], [2, 3], [4]]
    assert slices(0, 2) == []
