"""A visitor without a browser: it speaks Streamlit's WebSocket protocol to a loopback server."""

import html
from typing import Any

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect
from websockets.typing import Subprotocol

_TIMEOUT = 300


def _is_the_end(reply: Any) -> bool:
    early = reply.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
    return reply.WhichOneof("type") == "script_finished" and not early


class Client:
    def __init__(self, url: str) -> None:
        self._url, self._http = url, requests.Session()
        # A busy server can close an idle connection just as it is used again.
        self._http.headers["Connection"] = "close"
        self._http.get(f"{url}/_stcore/health", timeout=_TIMEOUT)
        self._token = str(self._http.cookies["_streamlit_xsrf"])
        self._socket = connect(
            url.replace("http", "ws", 1) + "/_stcore/stream",
            subprotocols=[Subprotocol("streamlit"), Subprotocol(self._token)],
            additional_headers={"Cookie": f"_streamlit_xsrf={self._token}"},
            max_size=None,
            open_timeout=_TIMEOUT,
            ping_interval=None,
            # A closed tab does not wait for an answer.
            close_timeout=0.1,
        ).__enter__()
        self._session_id = self._uploader = ""
        self._elements: list[Any] = []
        self._files: list[dict[str, Any]] = []

    def close(self) -> None:
        self._socket.close()

    def start(self, page: str, query: str = "", message: Any = None) -> None:
        message = message or BackMsg()
        message.rerun_script.page_name, message.rerun_script.query_string = page, query
        self._socket.send(message.SerializeToString())

    def open(self, page: str, message: Any = None, query: str = "") -> str:
        """Run a page to its end, and return its HTML elements' text."""
        self.start(page, query, message)
        while not _is_the_end(reply := self._receive()):
            if reply.HasField("new_session"):
                self._elements = []
                self._session_id = reply.new_session.initialize.session_id
            elif reply.HasField("delta"):
                self._elements.append(reply.delta.new_element)
        if any(element.HasField("exception") for element in self._elements):
            raise RuntimeError(f"/{page} raised an exception.")
        return html.unescape(" ".join(element.html.body for element in self._elements))

    def kinds(self) -> set[str]:
        """The kinds of element that the open page has."""
        return {element.WhichOneof("type") for element in self._elements} - {None}

    def upload(self, name: str, data: bytes) -> str:
        """Choose File on the Overview, which must be open, and upload ``data``."""
        if not any(element.HasField("file_uploader") for element in self._elements):
            message, widget = self._widget("button_group")
            widget.string_array_value.data.append("File")
            self.open("", message)

        urls = self.put(name, data)
        message, widget = self._widget("file_uploader")
        if widget.id != self._uploader:
            self._uploader, self._files = widget.id, []
        self._files.append(
            {"name": name, "size": len(data), "file_id": urls.file_id, "file_urls": urls}
        )
        for file in self._files:
            widget.file_uploader_state_value.uploaded_file_info.add(**file)
        return self.open("", message)

    def put(self, name: str, data: bytes) -> Any:
        """Send a file, without telling the page."""
        request = BackMsg()
        request.file_urls_request.session_id = self._session_id
        request.file_urls_request.request_id = name
        request.file_urls_request.file_names.append(name)
        self._socket.send(request.SerializeToString())
        while not (reply := self._receive()).HasField("file_urls_response"):
            pass
        urls = reply.file_urls_response.file_urls[0]
        self._http.put(
            self._url + urls.upload_url,
            files={name: (name, data)},
            headers={"X-Xsrftoken": self._token},
            timeout=_TIMEOUT,
        ).raise_for_status()
        return urls

    def press(self, page: str, label: str) -> str:
        """Press a button of ``page``, which must be open."""
        message = BackMsg()
        button = next(e.button for e in self._elements if e.button.label == label)
        message.rerun_script.widget_states.widgets.add(id=button.id, trigger_value=True)
        return self.open(page, message)

    def download(self, label: str) -> str:
        """Press a download button of the open page, and return the file's address."""
        buttons = (element.download_button for element in self._elements)
        request = BackMsg()
        asked = request.backend_operation_request
        asked.request_id, asked.session_id = label, self._session_id
        asked.deferred_file.file_id = next(b for b in buttons if b.label == label).deferred_file_id
        self._socket.send(request.SerializeToString())
        while not (reply := self._receive()).HasField("backend_operation_response"):
            pass
        return self._url + str(reply.backend_operation_response.deferred_file.url)

    def _widget(self, kind: str) -> tuple[Any, Any]:
        element = next(element for element in self._elements if element.HasField(kind))
        message = BackMsg()
        return message, message.rerun_script.widget_states.widgets.add(id=getattr(element, kind).id)

    def _receive(self) -> Any:
        data = self._socket.recv(_TIMEOUT, decode=False)
        return ForwardMsg.FromString(data)
