"""Kills and full disks, for a run in this process."""

import errno
import os
import resource
from contextlib import ExitStack, contextmanager, suppress
from unittest.mock import patch


class Killed(BaseException):
    pass


@contextmanager
def killed_at(is_fatal):
    """The first rename whose target `is_fatal` never happens, nor does any tidying up after it."""
    deaths = []

    def guarded(name):
        real = getattr(os, name)

        def call(*paths, **options):
            if deaths or (name in ("rename", "replace") and is_fatal(os.fspath(paths[1]))):
                deaths.append(name)
                raise Killed
            return real(*paths, **options)

        return call

    with ExitStack() as stack, suppress(Killed):
        for name in ("rename", "replace", "unlink", "rmdir"):
            stack.enter_context(patch.object(os, name, guarded(name)))
        yield deaths


@contextmanager
def rename_refused(is_refused):
    def refusing(real):
        def call(source, target):
            if is_refused(os.fspath(target)):
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            return real(source, target)

        return call

    with patch.multiple(os, rename=refusing(os.rename), replace=refusing(os.replace)):
        yield


def nth(n, counts=lambda _: True):
    """True once: for the nth path that `counts`, from 0."""
    seen = []
    return lambda path: counts(path) and (seen.append(path) or len(seen) == n + 1)


@contextmanager
def no_file_larger_than(n_bytes):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (n_bytes, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
