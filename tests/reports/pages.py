"""A browser page that tests can ask questions, and that notes errors, requests and calls to the window."""

import json

from PySide6.QtCore import QObject, Slot
from PySide6.QtWebChannel import QWebChannel
from PySide6.QtWebEngineCore import QWebEnginePage, QWebEngineSettings, QWebEngineUrlRequestInterceptor

from dispatch_app.reports.maps import map_state
from tests.reports.days import small_plan

PATIENCE = 30_000
MARKERS = "[...document.querySelectorAll('.leaflet-marker-pane .symbol')]"


class Bridge(QObject):
    def __init__(self):
        super().__init__()
        self.calls = []

    @Slot(str)
    def ordersClicked(self, ids):
        self.calls.append(("orders", json.loads(ids)))

    @Slot(str)
    def ordersLassoed(self, ids):
        self.calls.append(("lasso", json.loads(ids)))

    @Slot(int)
    def circuitClicked(self, index):
        self.calls.append(("circuit", index))

    @Slot(str)
    def contextMenuRequested(self, ids):
        self.calls.append(("menu", json.loads(ids)))


class Requests(QWebEngineUrlRequestInterceptor):
    def __init__(self):
        super().__init__()
        self.schemes = set()

    def interceptRequest(self, request):
        self.schemes.add(request.requestUrl().scheme())


class Page(QWebEnginePage):
    def __init__(self, qtbot, view):
        super().__init__(view)
        self.qtbot, self.errors, self.bridge, self.requests = qtbot, [], Bridge(), Requests()
        channel = QWebChannel(self)
        channel.registerObject("bridge", self.bridge)
        self.setWebChannel(channel)
        self.setUrlRequestInterceptor(self.requests)
        self.settings().setAttribute(QWebEngineSettings.WebAttribute.LocalContentCanAccessRemoteUrls, True)
        self.settings().setAttribute(QWebEngineSettings.WebAttribute.LocalContentCanAccessFileUrls, True)

    def javaScriptConsoleMessage(self, level, message, line, source):
        self.errors.append(message)

    def ask(self, expression):
        answers = []
        self.runJavaScript(f"JSON.stringify([{expression}])", 0, answers.append)
        self.qtbot.waitUntil(lambda: bool(answers), timeout=PATIENCE)
        assert not self.errors
        return json.loads(answers[0])[0]

    def wait_for(self, expression):
        self.qtbot.waitUntil(lambda: bool(self.ask(expression)), timeout=PATIENCE)

    def show_plan(self, day, plan=None):
        self.ask(f"dispatchMap.show({json.dumps(map_state(day, plan or small_plan(day)))})")

    def mouse(self, event, node):
        self.ask(f"{node}.dispatchEvent(new MouseEvent('{event}', {{bubbles: true}}))")

    def symbols(self, of="dispatchMap"):
        """Each one's text and orders, and how far its places are on the page, in its own widths."""
        return self.ask(f"""{of}.drawn.filter(([item]) => item.members).map(([{{members}}, layers]) => {{
            const node = symbolOf(layers), box = node.getBoundingClientRect();
            const frame = {of}.map.getContainer().getBoundingClientRect();
            const centre = [box.x + box.width / 2 - frame.x, box.y + box.height / 2 - frame.y];
            const away = members.map(({{at}}) => {of}.map.latLngToContainerPoint(at).distanceTo(centre));
            const orders = members.flatMap((marker) => marker.orders);
            return {{text: node.textContent, orders, away: Math.max(...away) / box.width}};
        }})""")

    def marker(self, order_id):
        item = (
            f"dispatchMap.drawn.find(([item]) => item.members?.some((m) => m.orders.includes('{order_id}')))"
        )
        return f"symbolOf({item}[1])"

    def marked(self, name):
        """The orders whose markers have this class."""
        items = f"dispatchMap.drawn.filter(([item, all]) => item.members && symbolOf(all).closest('.{name}'))"
        return sorted(
            self.ask(f"{items}.flatMap(([item]) => item.members.flatMap((marker) => marker.orders))")
        )

    def boxes(self):
        return self.ask(f"{MARKERS}.map((node) => node.getBoundingClientRect())")
