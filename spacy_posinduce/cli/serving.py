"""The command `posinduce serve`."""

from importlib.util import find_spec
from typing import Annotated

from typer import Argument, Option

from ..util.errors import InputError
from .starting import start_spacy_for


def serve(
    pipelines: Annotated[
        list[str],
        Argument(help="Pipelines' folders, packages' names or lexicons. The first is the default."),
    ],
    host: Annotated[str, Option(help="The address to listen on. There is no login.")] = "127.0.0.1",
    port: Annotated[int, Option(min=0, max=65535, help="The port; 0: any that is free.")] = 8001,
) -> None:
    """Serve pipelines over UDPipe's REST protocol, with a page to type into."""
    if not (find_spec("starlette") and find_spec("uvicorn")):
        raise InputError('this needs the extra `serve`; in the clone, run pip install ".[serve]"')
    start_spacy_for(pipelines)

    from ..serving import server

    server.serve(pipelines, host, port)
