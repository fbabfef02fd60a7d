"""The web application: /models, /process and the page.

One thread does all the analysing, a short step of each request in turn. So no pipeline is used by
two threads, and a long request does not hold up the short ones.
"""

import asyncio
import logging
import traceback
from collections.abc import Callable
from concurrent.futures import Executor
from importlib.resources import files

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from ..util.errors import InputError
from .forms import read_parameters
from .jobs import Job
from .models import Model
from .processing import steps

log = logging.getLogger(__name__)

MOST_BYTES = 4 * 2**20
MOST_REQUESTS = 32
_SECONDS_FOR_BODY = 30
_PAGE = {"/": "text/html", "/page.css": "text/css", "/page.js": "text/javascript"}
# The page can load nothing from anywhere else, and runs no script that is written into it.
_POLICY = {"Content-Security-Policy": "default-src 'self'; img-src data:; frame-ancestors 'none'"}
# The rest of a refused body is not read, so the connection cannot be used again.
_CLOSE = {"Connection": "close"}


class Service:
    """Answers the protocol's two calls."""

    def __init__(
        self, models: dict[str, Model], worker: Executor, is_stopping: Callable[[], bool]
    ) -> None:
        self._models, self._worker, self._is_stopping = models, worker, is_stopping
        self._under_way = 0

    def app(self) -> Starlette:
        calls = {"/models": self.models, "/process": self.process}
        routes = [Route(path, call, methods=["GET", "POST"]) for path, call in calls.items()]
        return Starlette(routes=[*routes, *(Route(path, _page) for path in _PAGE)])

    async def models(self, request: Request) -> Response:
        parts = {name: model.parts for name, model in self._models.items()}
        return JSONResponse({"models": parts, "default_model": next(iter(parts))})

    async def process(self, request: Request) -> Response:
        if self._under_way >= MOST_REQUESTS:
            raise HTTPException(
                503, "the server is busy; try again", {"Retry-After": "1", **_CLOSE}
            )
        self._under_way += 1
        try:
            return await self._answer(request)
        except InputError as error:
            return PlainTextResponse(f"{error}\n".encode(errors="backslashreplace"), 400)
        except ClientDisconnect:
            return Response(status_code=400)
        except HTTPException:
            raise
        except Exception as error:
            # Its message may quote the client's text, so only its kind and place are logged.
            where = traceback.extract_tb(error.__traceback__)[-1]
            log.error(
                "A request failed with %s at %s:%s",
                type(error).__name__,
                where.filename,
                where.lineno,
            )
            return PlainTextResponse("the server failed on this request\n", 500)
        finally:
            self._under_way -= 1

    async def _answer(self, request: Request) -> Response:
        try:
            body = await asyncio.wait_for(_body(request), _SECONDS_FOR_BODY)
        except asyncio.TimeoutError:
            raise HTTPException(408, "the body took too long to arrive", _CLOSE) from None
        form = request.scope["query_string"], request.headers.get("content-type", ""), body
        job = Job.from_parameters(await asyncio.to_thread(read_parameters, *form), self._models)
        parts, work, loop = [], steps(job), asyncio.get_running_loop()
        while (part := await loop.run_in_executor(self._worker, next, work, None)) is not None:
            parts.append(part)
            if await request.is_disconnected():
                raise ClientDisconnect
            if self._is_stopping():
                raise HTTPException(503, "the server is stopping", _CLOSE)
        model = {"model": job.model.name, "acknowledgements": job.model.acknowledgements}
        return JSONResponse(model | {"result": "".join(parts)})


async def _body(request: Request) -> bytes:
    """Read a body. One that declares itself too large is not read, and no other past the limit."""
    too_large = HTTPException(413, f"the body is over the limit of {MOST_BYTES >> 20} MiB", _CLOSE)
    if int(request.headers.get("content-length", 0)) > MOST_BYTES:
        raise too_large
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MOST_BYTES:
            raise too_large
    return bytes(body)


async def _page(request: Request) -> Response:
    path = request.scope["path"]
    content = files(__package__).joinpath(path[1:] or "page.html").read_bytes()
    return Response(content, media_type=_PAGE[path], headers=_POLICY)
