"""HTTP/1.1 that declines an offer to upgrade, and keeps the request's body.

Java's default client and `curl --http2` send `Upgrade: h2c`, which a server may ignore
(RFC 9110 section 7.8). But httptools stops at such a request's headers, and Uvicorn loses the body.
"""

import httptools
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from limitline.messages import say


class WithoutUpgrades(HttpToolsProtocol):
    def data_received(self, data: bytes) -> None:
        self._unset_keepalive_if_required()
        try:
            self._parse(data)
        except httptools.HttpParserError:
            self.send_400_response(say("not_http"))

    def _parse(self, data: bytes) -> None:
        while True:
            try:
                return self.parser.feed_data(data)
            except httptools.HttpParserUpgrade as stop:
                if self.parser.get_method() == b"CONNECT":
                    raise httptools.HttpParserError from None
                # The request is read again from its start, by a parser that is offered nothing.
                data = self._head_without_upgrade() + data[stop.args[0] :]
                self.parser = httptools.HttpRequestParser(self)

    def on_headers_complete(self) -> None:
        if not self.parser.should_upgrade():
            super().on_headers_complete()

    def on_message_complete(self) -> None:
        if not self.parser.should_upgrade():
            super().on_message_complete()

    def _head_without_upgrade(self) -> bytes:
        version = self.parser.get_http_version().encode()
        lines = [b"%s %s HTTP/%s" % (self.parser.get_method(), self.url, version)]
        lines += [b"%s: %s" % header for header in self.headers if header[0] != b"upgrade"]
        return b"\r\n".join([*lines, b"", b""])
