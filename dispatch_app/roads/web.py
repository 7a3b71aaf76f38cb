"""JSON over HTTP, with throttling, time-outs and retries."""

import ssl
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from email.utils import mktime_tz, parsedate_tz
from typing import Any, NamedTuple, TypeVar
from urllib.parse import urlsplit

import requests
import truststore
from requests.adapters import HTTPAdapter

from dispatch_app.roads.job import Job, RoadError
from dispatch_app.wording import Fact, Text

Result = TypeVar("Result")
USER_AGENT = "Dispatch (desktop delivery planner)"
TIMEOUTS_S = (6, 90)
PAUSES_S = (0.5, 2.0, 6.0)
LONGEST_PAUSE_S = 60
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")
# Volunteers run these, and ask for one request a second.
_PUBLIC_SERVERS = ("openstreetmap.de", "project-osrm.org")


class Reply(NamedTuple):
    status: int
    body: Any
    """None for an error page that is not JSON."""


class Setback(Exception):
    """A failure that may pass."""

    def __init__(self, problem: Fact, pause_s: float = 0.0) -> None:
        super().__init__(problem)
        self.problem, self.pause_s = problem, pause_s


class _SystemTrust(HTTPAdapter):
    """Offices inspect HTTPS with a certificate of their own, which only the system's store holds."""

    def init_poolmanager(self, *arguments: Any, **options: Any) -> None:
        super().init_poolmanager(*arguments, **options, ssl_context=_system_context())

    def proxy_manager_for(self, proxy: str, **options: Any) -> Any:
        return super().proxy_manager_for(proxy, **options, ssl_context=_system_context())


def _system_context() -> ssl.SSLContext:
    return truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


def session_for(url: str) -> requests.Session:
    session = requests.Session()
    session.trust_env = urlsplit(url).hostname not in _THIS_MACHINE
    session.headers["User-Agent"] = USER_AGENT
    session.mount("https://", _SystemTrust())
    return session


def wanted_pause_s(response: requests.Response) -> float:
    """Retry-After gives seconds or a date."""
    wanted = response.headers.get("Retry-After", "").strip()
    if wanted.isdecimal():
        return float(wanted)
    try:
        date = parsedate_tz(wanted)
        return max(0.0, mktime_tz(date) - time.time()) if date else 0.0
    except (ValueError, OverflowError):
        return 0.0


class Server:
    def __init__(
        self, name: str, url: str, *, per_second: float = 0, key: tuple[str, str] | None = None
    ) -> None:
        """`key` is a header's name and value."""
        self.url = _checked(name, url)
        parts = urlsplit(self.url)
        self.name = Fact("road.server", service=name, host=parts.netloc)
        self.is_public = (parts.hostname or "").endswith(_PUBLIC_SERVERS)
        is_local = parts.hostname in _THIS_MACHINE
        if key and parts.scheme != "https" and not is_local:
            raise RoadError(Fact("road.needs_https", service=name))
        self._gap_s = 1.05 if self.is_public else 1 / per_second if per_second else 0.0
        self._last_request = -self._gap_s
        self._key = key[1] if key else ""
        self._session = session_for(self.url)
        self._session.headers.update([key] if key else [])

    def ask(self, path: str, job: Job, query: Mapping[str, str] | None = None, body: object = None) -> Reply:
        """Any reply that asking again would not change; otherwise RoadError, after a few tries."""
        return patiently(lambda: self._ask_once(path, job, query, body), job)

    def refusal(self, status: int, reason: object) -> RoadError:
        words = " ".join(str(reason or "").split())
        words = words.replace(self._key, "…") if self._key else words
        if cause := words[:200].rstrip("."):
            return RoadError(Fact("road.refused_because", server=self.name, status=status, cause=cause))
        return RoadError(Fact("road.refused", server=self.name, status=status))

    @property
    def quota_spent(self) -> Fact:
        return Fact("road.quota_spent", server=self.name)

    def _ask_once(self, path: str, job: Job, query: Mapping[str, str] | None, body: object) -> Reply:
        job.wait(self._last_request + self._gap_s - time.monotonic())
        self._last_request = time.monotonic()
        response = self._send(path, query, body)
        status = response.status_code
        if status == 429:
            raise Setback(self.quota_spent, wanted_pause_s(response))
        if status >= 500:
            fault = Fact("road.server_fault", server=self.name, status=status)
            raise Setback(fault, wanted_pause_s(response))
        try:
            return Reply(status, response.json())
        except ValueError:
            if status != 200:
                return Reply(status, None)
            raise Setback(self._garbled) from None

    def _send(self, path: str, query: Mapping[str, str] | None, body: Any) -> requests.Response:
        with setbacks(self.name, cut_off=self._garbled):
            # A redirect would take the key and the customers' positions to a server that nobody chose.
            return self._session.request(
                "GET" if body is None else "POST",
                self.url + path,
                params=query,
                json=body,
                timeout=TIMEOUTS_S,
                allow_redirects=False,
            )

    @property
    def _garbled(self) -> Fact:
        return Fact("road.garbled", server=self.name)


def patiently(attempt: Callable[[], Result], job: Job) -> Result:
    """Try again after each Setback, a few times; then raise RoadError."""
    pauses = iter(PAUSES_S)
    while True:
        try:
            return attempt()
        except Setback as setback:
            if (pause_s := next(pauses, None)) is None or setback.pause_s > LONGEST_PAUSE_S:
                raise RoadError(setback.problem) from None
            job.wait(max(pause_s, setback.pause_s))


@contextmanager
def setbacks(server: Text, *, cut_off: Fact) -> Iterator[None]:
    """Around a request. The library's own errors would quote its address and headers."""
    try:
        yield
    except requests.exceptions.SSLError:
        raise RoadError(Fact("road.not_secure", server=server)) from None
    except requests.ConnectionError:
        raise Setback(Fact("road.no_connection", server=server)) from None
    except requests.Timeout:
        raise Setback(Fact("road.timed_out", server=server)) from None
    except requests.RequestException:
        raise Setback(cut_off) from None


@contextmanager
def understanding(name: Fact) -> Iterator[None]:
    """Around the reading of a reply, which may be any JSON at all."""
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError):
        raise RoadError(Fact("road.not_understood", server=name)) from None


def _checked(name: str, url: str) -> str:
    try:
        parts = urlsplit(url.strip())
        is_sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        requests.Request("GET", url.strip()).prepare()
    except (ValueError, requests.RequestException):
        is_sound = False
    if not is_sound:
        raise RoadError(Fact("road.no_url", service=name))
    if parts.username or parts.password or parts.query or parts.fragment:
        raise RoadError(Fact("road.secret_in_url", service=name))
    return url.strip().rstrip("/")
