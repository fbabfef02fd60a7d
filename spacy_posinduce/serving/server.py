"""Starting and stopping the server."""

import ipaddress
import logging
import socket
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import uvicorn

from ..util.errors import InputError
from .app import Service
from .jobs import Job
from .models import Model, open_models
from .processing import steps

log = logging.getLogger(__name__)

_SECONDS_TO_STOP = 3


def serve(pipelines: Sequence[str], host: str, port: int) -> None:
    """Serve pipelines until Ctrl-C."""
    with (
        _listen(host, port) as listener,
        TemporaryDirectory() as scratch,
        ThreadPoolExecutor(1) as worker,
    ):
        models = open_models(pipelines, Path(scratch))
        for name in models:
            _warm_up(name, models)
        app = Service(models, worker, lambda: server.should_exit).app()
        # The access log would have the text of each GET.
        config = uvicorn.Config(
            app,
            access_log=False,
            log_level="critical",
            lifespan="off",
            timeout_graceful_shutdown=_SECONDS_TO_STOP,
        )
        server: uvicorn.Server = uvicorn.Server(config)
        _announce(listener, models)
        with _quietly(), suppress(KeyboardInterrupt):
            server.run([listener])
    log.info("Stopped")


def _listen(host: str, port: int) -> socket.socket:
    """Open the socket before the pipelines load, so that a port in use is reported at once."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        raise InputError(f"cannot listen on {host}, port {port} ({error})") from None
    # Otherwise each answer on a connection that is kept open waits 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _warm_up(name: str, models: dict[str, Model]) -> None:
    """Analyse a little, so that the first client does not wait for tables and compiled loops."""
    given = dict.fromkeys(models[name].parts, "") | {"model": name, "data": "Some words, first."}
    list(steps(Job.from_parameters(given, models)))


def _announce(listener: socket.socket, models: dict[str, Model]) -> None:
    host, port = listener.getsockname()[:2]
    if not ipaddress.ip_address(host).is_loopback:
        log.warning("There is no login: anyone who can reach %s, port %d, can use this", host, port)
    address = f"[{host}]" if ":" in host else host
    log.info("Serving %s at http://%s:%d/ . Ctrl-C stops it", ", ".join(models), address, port)


@contextmanager
def _quietly() -> Iterator[None]:
    """Silence all warnings, since those of the readers quote the text that they are given."""
    logging.disable(logging.WARNING)
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)
