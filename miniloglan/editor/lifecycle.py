"""Every request gets an answer. pygls leaves one waiting that is too early, too late or ill formed."""

from typing import Any

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcInvalidParams
from pygls.protocol import LanguageServerProtocol


class Lifecycle(LanguageServerProtocol):
    has_begun = was_shut_down = False

    def structure_message(self, data: dict[str, Any]) -> Any:
        try:
            return super().structure_message(data)  # type: ignore[no-untyped-call, unused-ignore]
        except JsonRpcInvalidParams:
            self._refuse(data.get("id"), lsp.ErrorCodes.InvalidParams, "the parameters are ill formed")
            return None

    def handle_message(self, message: Any) -> None:
        method, number = getattr(message, "method", None), getattr(message, "id", None)
        if method not in (None, lsp.EXIT):
            if self.was_shut_down:
                return self._refuse(number, lsp.ErrorCodes.InvalidRequest, "the server has been shut down")
            if self.has_begun and method == lsp.INITIALIZE:
                return self._refuse(number, lsp.ErrorCodes.InvalidRequest, "`initialize` comes only once")
            if not self.has_begun and method != lsp.INITIALIZE:
                return self._refuse(number, lsp.ErrorCodes.ServerNotInitialized, "`initialize` comes first")
            self.has_begun, self.was_shut_down = True, method == lsp.SHUTDOWN
        if message is not None:
            super().handle_message(message)

    def _refuse(self, number: int | str | None, code: int, reason: str) -> None:
        """A notification has no number, and is dropped."""
        if number is not None:
            self._send_response(number, None, lsp.ResponseError(code, reason))
